<?xml version="1.0" encoding="UTF-8"?>
<graph xmlns="http://www.xces.org/ns/GrAF/1.0/">
  <graphHeader>
    <labelsDecl>
      <labelUsage label="turn" occurs="3"/>
    </labelsDecl>
    <annotationSpaces>
      <annotationSpace as.id="demo"/>
    </annotationSpaces>
  </graphHeader>
  <region xml:id="turn-r0" anchors="0.4 2.1"/>
  <node xml:id="turn-n0">
    <link targets="turn-r0"/>
  </node>
  <a xml:id="turn-a0" label="turn" ref="turn-n0" as="demo">
    <fs>
      <f name="speaker" value="A"/>
      <f name="words" value="Is this the ferry to Bergen?"/>
    </fs>
  </a>
  <region xml:id="turn-r1" anchors="2.6 4.05"/>
  <node xml:id="turn-n1">
    <link targets="turn-r1"/>
  </node>
  <a xml:id="turn-a1" label="turn" ref="turn-n1" as="demo">
    <fs>
      <f name="speaker" value="B"/>
      <f name="words" value="It was, until noon."/>
    </fs>
  </a>
  <region xml:id="turn-r2" anchors="11.5 13.2"/>
  <node xml:id="turn-n2">
    <link targets="turn-r2"/>
  </node>
  <a xml:id="turn-a2" label="turn" ref="turn-n2" as="demo">
    <fs>
      <f name="speaker" value="A"/>
      <f name="words" value="Then I will wait."/>
    </fs>
  </a>
</graph>
