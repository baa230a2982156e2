<?xml version="1.0" encoding="UTF-8"?>
<graph xmlns="http://www.xces.org/ns/GrAF/1.0/">
  <graphHeader>
    <labelsDecl>
      <labelUsage label="annotationSet" occurs="2"/>
      <labelUsage label="Target" occurs="2"/>
      <labelUsage label="FE" occurs="4"/>
    </labelsDecl>
    <dependencies>
      <dependsOn f.id="f.penn"/>
    </dependencies>
    <annotationSpaces>
      <annotationSpace as.id="fn"/>
    </annotationSpaces>
  </graphHeader>
  <node xml:id="fn-n0"/>
  <a xml:id="fn-a0" label="annotationSet" ref="fn-n0" as="fn">
    <fs>
      <f name="frameName" value="Departing"/>
    </fs>
  </a>
  <node xml:id="fn-n1"/>
  <a xml:id="fn-a1" label="Target" ref="fn-n1" as="fn"/>
  <edge xml:id="fn-e0" from="fn-n0" to="fn-n1"/>
  <edge xml:id="fn-e1" from="fn-n1" to="penn-n3"/>
  <node xml:id="fn-n2"/>
  <a xml:id="fn-a2" label="FE" ref="fn-n2" as="fn">
    <fs>
      <f name="FE" value="Theme"/>
    </fs>
  </a>
  <edge xml:id="fn-e2" from="fn-n0" to="fn-n2"/>
  <edge xml:id="fn-e3" from="fn-n2" to="penn-n0"/>
  <edge xml:id="fn-e4" from="fn-n2" to="penn-n1"/>
  <edge xml:id="fn-e5" from="fn-n2" to="penn-n2"/>
  <node xml:id="fn-n3"/>
  <a xml:id="fn-a3" label="FE" ref="fn-n3" as="fn">
    <fs>
      <f name="FE" value="Source"/>
    </fs>
  </a>
  <edge xml:id="fn-e6" from="fn-n0" to="fn-n3"/>
  <edge xml:id="fn-e7" from="fn-n3" to="penn-n4"/>
  <node xml:id="fn-n4"/>
  <a xml:id="fn-a4" label="FE" ref="fn-n4" as="fn">
    <fs>
      <f name="FE" value="Time"/>
    </fs>
  </a>
  <edge xml:id="fn-e8" from="fn-n0" to="fn-n4"/>
  <edge xml:id="fn-e9" from="fn-n4" to="penn-n5"/>
  <edge xml:id="fn-e10" from="fn-n4" to="penn-n6"/>
  <node xml:id="fn-n5"/>
  <a xml:id="fn-a5" label="annotationSet" ref="fn-n5" as="fn">
    <fs>
      <f name="frameName" value="Statement"/>
    </fs>
  </a>
  <node xml:id="fn-n6"/>
  <a xml:id="fn-a6" label="Target" ref="fn-n6" as="fn"/>
  <edge xml:id="fn-e11" from="fn-n5" to="fn-n6"/>
  <edge xml:id="fn-e12" from="fn-n6" to="penn-n11"/>
  <node xml:id="fn-n7"/>
  <a xml:id="fn-a7" label="FE" ref="fn-n7" as="fn">
    <fs>
      <f name="FE" value="Speaker"/>
    </fs>
  </a>
  <edge xml:id="fn-e13" from="fn-n5" to="fn-n7"/>
  <edge xml:id="fn-e14" from="fn-n7" to="penn-n8"/>
  <edge xml:id="fn-e15" from="fn-n7" to="penn-n9"/>
  <edge xml:id="fn-e16" from="fn-n7" to="penn-n10"/>
</graph>
