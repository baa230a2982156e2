<?xml version="1.0" encoding="UTF-8"?>
<graph xmlns="http://www.xces.org/ns/GrAF/1.0/">
  <graphHeader>
    <labelsDecl>
      <labelUsage label="S" occurs="3"/>
      <labelUsage label="NP" occurs="7"/>
      <labelUsage label="VP" occurs="3"/>
      <labelUsage label="PP" occurs="1"/>
      <labelUsage label="ADVP" occurs="1"/>
      <labelUsage label="ADJP" occurs="1"/>
    </labelsDecl>
    <roots>
      <root node.id="ptb-n0"/>
      <root node.id="ptb-n4"/>
      <root node.id="ptb-n10"/>
    </roots>
    <dependencies>
      <dependsOn f.id="f.ptbtok"/>
    </dependencies>
    <annotationSpaces>
      <annotationSpace as.id="ptb"/>
    </annotationSpaces>
  </graphHeader>
  <node xml:id="ptb-n0"/>
  <a xml:id="ptb-a0" label="S" ref="ptb-n0" as="ptb">
    <fs>
      <f name="cat" value="S"/>
    </fs>
  </a>
  <node xml:id="ptb-n1"/>
  <a xml:id="ptb-a1" label="NP" ref="ptb-n1" as="ptb">
    <fs>
      <f name="cat" value="NP"/>
    </fs>
  </a>
  <edge xml:id="ptb-e0" from="ptb-n0" to="ptb-n1"/>
  <edge xml:id="ptb-e1" from="ptb-n1" to="ptbtok-n0"/>
  <edge xml:id="ptb-e2" from="ptb-n1" to="ptbtok-n1"/>
  <node xml:id="ptb-n2"/>
  <a xml:id="ptb-a2" label="VP" ref="ptb-n2" as="ptb">
    <fs>
      <f name="cat" value="VP"/>
    </fs>
  </a>
  <edge xml:id="ptb-e3" from="ptb-n0" to="ptb-n2"/>
  <edge xml:id="ptb-e4" from="ptb-n2" to="ptbtok-n2"/>
  <node xml:id="ptb-n3"/>
  <a xml:id="ptb-a3" label="NP" ref="ptb-n3" as="ptb">
    <fs>
      <f name="cat" value="NP"/>
    </fs>
  </a>
  <edge xml:id="ptb-e5" from="ptb-n2" to="ptb-n3"/>
  <edge xml:id="ptb-e6" from="ptb-n3" to="ptbtok-n3"/>
  <edge xml:id="ptb-e7" from="ptb-n0" to="ptbtok-n4"/>
  <node xml:id="ptb-n4"/>
  <a xml:id="ptb-a4" label="S" ref="ptb-n4" as="ptb">
    <fs>
      <f name="cat" value="S"/>
    </fs>
  </a>
  <node xml:id="ptb-n5"/>
  <a xml:id="ptb-a5" label="NP" ref="ptb-n5" as="ptb">
    <fs>
      <f name="cat" value="NP"/>
    </fs>
  </a>
  <edge xml:id="ptb-e8" from="ptb-n4" to="ptb-n5"/>
  <edge xml:id="ptb-e9" from="ptb-n5" to="ptbtok-n5"/>
  <node xml:id="ptb-n6"/>
  <a xml:id="ptb-a6" label="VP" ref="ptb-n6" as="ptb">
    <fs>
      <f name="cat" value="VP"/>
    </fs>
  </a>
  <edge xml:id="ptb-e10" from="ptb-n4" to="ptb-n6"/>
  <edge xml:id="ptb-e11" from="ptb-n6" to="ptbtok-n6"/>
  <node xml:id="ptb-n7"/>
  <a xml:id="ptb-a7" label="NP" ref="ptb-n7" as="ptb">
    <fs>
      <f name="cat" value="NP"/>
    </fs>
  </a>
  <edge xml:id="ptb-e12" from="ptb-n6" to="ptb-n7"/>
  <edge xml:id="ptb-e13" from="ptb-n7" to="ptbtok-n7"/>
  <edge xml:id="ptb-e14" from="ptb-n7" to="ptbtok-n8"/>
  <edge xml:id="ptb-e15" from="ptb-n7" to="ptbtok-n9"/>
  <node xml:id="ptb-n8"/>
  <a xml:id="ptb-a8" label="PP" ref="ptb-n8" as="ptb">
    <fs>
      <f name="cat" value="PP"/>
    </fs>
  </a>
  <edge xml:id="ptb-e16" from="ptb-n6" to="ptb-n8"/>
  <edge xml:id="ptb-e17" from="ptb-n8" to="ptbtok-n10"/>
  <node xml:id="ptb-n9"/>
  <a xml:id="ptb-a9" label="NP" ref="ptb-n9" as="ptb">
    <fs>
      <f name="cat" value="NP"/>
    </fs>
  </a>
  <edge xml:id="ptb-e18" from="ptb-n8" to="ptb-n9"/>
  <edge xml:id="ptb-e19" from="ptb-n9" to="ptbtok-n11"/>
  <edge xml:id="ptb-e20" from="ptb-n4" to="ptbtok-n12"/>
  <node xml:id="ptb-n10"/>
  <a xml:id="ptb-a10" label="S" ref="ptb-n10" as="ptb">
    <fs>
      <f name="cat" value="S"/>
    </fs>
  </a>
  <node xml:id="ptb-n11"/>
  <a xml:id="ptb-a11" label="NP" ref="ptb-n11" as="ptb">
    <fs>
      <f name="cat" value="NP"/>
    </fs>
  </a>
  <edge xml:id="ptb-e21" from="ptb-n10" to="ptb-n11"/>
  <node xml:id="ptb-n12"/>
  <a xml:id="ptb-a12" label="NP" ref="ptb-n12" as="ptb">
    <fs>
      <f name="cat" value="NP"/>
    </fs>
  </a>
  <edge xml:id="ptb-e22" from="ptb-n11" to="ptb-n12"/>
  <edge xml:id="ptb-e23" from="ptb-n12" to="ptbtok-n13"/>
  <edge xml:id="ptb-e24" from="ptb-n12" to="ptbtok-n14"/>
  <node xml:id="ptb-n13"/>
  <a xml:id="ptb-a13" label="ADVP" ref="ptb-n13" as="ptb">
    <fs>
      <f name="cat" value="ADVP"/>
    </fs>
  </a>
  <edge xml:id="ptb-e25" from="ptb-n11" to="ptb-n13"/>
  <edge xml:id="ptb-e26" from="ptb-n13" to="ptbtok-n15"/>
  <node xml:id="ptb-n14"/>
  <a xml:id="ptb-a14" label="VP" ref="ptb-n14" as="ptb">
    <fs>
      <f name="cat" value="VP"/>
    </fs>
  </a>
  <edge xml:id="ptb-e27" from="ptb-n10" to="ptb-n14"/>
  <edge xml:id="ptb-e28" from="ptb-n14" to="ptbtok-n16"/>
  <node xml:id="ptb-n15"/>
  <a xml:id="ptb-a15" label="ADJP" ref="ptb-n15" as="ptb">
    <fs>
      <f name="cat" value="ADJP"/>
    </fs>
  </a>
  <edge xml:id="ptb-e29" from="ptb-n14" to="ptb-n15"/>
  <edge xml:id="ptb-e30" from="ptb-n15" to="ptbtok-n17"/>
  <edge xml:id="ptb-e31" from="ptb-n10" to="ptbtok-n18"/>
</graph>
