<?xml version="1.0" encoding="UTF-8"?>
<graph xmlns="http://www.xces.org/ns/GrAF/1.0/">
  <graphHeader>
    <labelsDecl>
      <labelUsage label="s" occurs="2"/>
    </labelsDecl>
    <annotationSpaces>
      <annotationSpace as.id="demo"/>
    </annotationSpaces>
  </graphHeader>
  <region xml:id="s-r0" anchors="0 38"/>
  <node xml:id="s-n0">
    <link targets="s-r0"/>
  </node>
  <a xml:id="s-a0" label="s" ref="s-n0" as="demo"/>
  <region xml:id="s-r1" anchors="39 88"/>
  <node xml:id="s-n1">
    <link targets="s-r1"/>
  </node>
  <a xml:id="s-a1" label="s" ref="s-n1" as="demo"/>
</graph>
