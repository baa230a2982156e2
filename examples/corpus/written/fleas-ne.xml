<?xml version="1.0" encoding="UTF-8"?>
<graph xmlns="http://www.xces.org/ns/GrAF/1.0/">
  <graphHeader>
    <labelsDecl>
      <labelUsage label="person" occurs="1"/>
      <labelUsage label="location" occurs="1"/>
    </labelsDecl>
    <dependencies>
      <dependsOn f.id="f.penn"/>
    </dependencies>
    <annotationSpaces>
      <annotationSpace as.id="demo"/>
    </annotationSpaces>
  </graphHeader>
  <node xml:id="ne-n0"/>
  <a xml:id="ne-a0" label="person" ref="ne-n0" as="demo"/>
  <edge xml:id="ne-e0" from="ne-n0" to="penn-n5"/>
  <node xml:id="ne-n1"/>
  <a xml:id="ne-a1" label="location" ref="ne-n1" as="demo">
    <fs>
      <f name="type" value="city"/>
    </fs>
  </a>
  <edge xml:id="ne-e1" from="ne-n1" to="penn-n11"/>
</graph>
