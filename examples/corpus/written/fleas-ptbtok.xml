<?xml version="1.0" encoding="UTF-8"?>
<graph xmlns="http://www.xces.org/ns/GrAF/1.0/">
  <graphHeader>
    <labelsDecl>
      <labelUsage label="tok" occurs="19"/>
    </labelsDecl>
    <dependencies>
      <dependsOn f.id="f.seg"/>
    </dependencies>
    <annotationSpaces>
      <annotationSpace as.id="ptb"/>
    </annotationSpaces>
  </graphHeader>
  <node xml:id="ptbtok-n0">
    <link targets="seg-r0"/>
  </node>
  <a xml:id="ptbtok-a0" label="tok" ref="ptbtok-n0" as="ptb">
    <fs>
      <f name="msd" value="PRP$"/>
    </fs>
  </a>
  <node xml:id="ptbtok-n1">
    <link targets="seg-r1"/>
  </node>
  <a xml:id="ptbtok-a1" label="tok" ref="ptbtok-n1" as="ptb">
    <fs>
      <f name="msd" value="NN"/>
    </fs>
  </a>
  <node xml:id="ptbtok-n2">
    <link targets="seg-r2"/>
  </node>
  <a xml:id="ptbtok-a2" label="tok" ref="ptbtok-n2" as="ptb">
    <fs>
      <f name="msd" value="VBZ"/>
    </fs>
  </a>
  <node xml:id="ptbtok-n3">
    <link targets="seg-r3"/>
  </node>
  <a xml:id="ptbtok-a3" label="tok" ref="ptbtok-n3" as="ptb">
    <fs>
      <f name="msd" value="NNS"/>
    </fs>
  </a>
  <node xml:id="ptbtok-n4">
    <link targets="seg-r4"/>
  </node>
  <a xml:id="ptbtok-a4" label="tok" ref="ptbtok-n4" as="ptb">
    <fs>
      <f name="msd" value="."/>
    </fs>
  </a>
  <node xml:id="ptbtok-n5">
    <link targets="seg-r5"/>
  </node>
  <a xml:id="ptbtok-a5" label="tok" ref="ptbtok-n5" as="ptb">
    <fs>
      <f name="msd" value="NNP"/>
    </fs>
  </a>
  <node xml:id="ptbtok-n6">
    <link targets="seg-r6"/>
  </node>
  <a xml:id="ptbtok-a6" label="tok" ref="ptbtok-n6" as="ptb">
    <fs>
      <f name="msd" value="VBD"/>
    </fs>
  </a>
  <node xml:id="ptbtok-n7">
    <link targets="seg-r7"/>
  </node>
  <a xml:id="ptbtok-a7" label="tok" ref="ptbtok-n7" as="ptb">
    <fs>
      <f name="msd" value="DT"/>
    </fs>
  </a>
  <node xml:id="ptbtok-n8">
    <link targets="seg-r8"/>
  </node>
  <a xml:id="ptbtok-a8" label="tok" ref="ptbtok-n8" as="ptb">
    <fs>
      <f name="msd" value="JJ"/>
    </fs>
  </a>
  <node xml:id="ptbtok-n9">
    <link targets="seg-r9"/>
  </node>
  <a xml:id="ptbtok-a9" label="tok" ref="ptbtok-n9" as="ptb">
    <fs>
      <f name="msd" value="NN"/>
    </fs>
  </a>
  <node xml:id="ptbtok-n10">
    <link targets="seg-r10"/>
  </node>
  <a xml:id="ptbtok-a10" label="tok" ref="ptbtok-n10" as="ptb">
    <fs>
      <f name="msd" value="IN"/>
    </fs>
  </a>
  <node xml:id="ptbtok-n11">
    <link targets="seg-r11"/>
  </node>
  <a xml:id="ptbtok-a11" label="tok" ref="ptbtok-n11" as="ptb">
    <fs>
      <f name="msd" value="NNP"/>
    </fs>
  </a>
  <node xml:id="ptbtok-n12">
    <link targets="seg-r12"/>
  </node>
  <a xml:id="ptbtok-a12" label="tok" ref="ptbtok-n12" as="ptb">
    <fs>
      <f name="msd" value="."/>
    </fs>
  </a>
  <node xml:id="ptbtok-n13">
    <link targets="seg-r13"/>
  </node>
  <a xml:id="ptbtok-a13" label="tok" ref="ptbtok-n13" as="ptb">
    <fs>
      <f name="msd" value="DT"/>
    </fs>
  </a>
  <node xml:id="ptbtok-n14">
    <link targets="seg-r14"/>
  </node>
  <a xml:id="ptbtok-a14" label="tok" ref="ptbtok-n14" as="ptb">
    <fs>
      <f name="msd" value="NN"/>
    </fs>
  </a>
  <node xml:id="ptbtok-n15">
    <link targets="seg-r15"/>
  </node>
  <a xml:id="ptbtok-a15" label="tok" ref="ptbtok-n15" as="ptb">
    <fs>
      <f name="msd" value="RB"/>
    </fs>
  </a>
  <node xml:id="ptbtok-n16">
    <link targets="seg-r16"/>
  </node>
  <a xml:id="ptbtok-a16" label="tok" ref="ptbtok-n16" as="ptb">
    <fs>
      <f name="msd" value="VBD"/>
    </fs>
  </a>
  <node xml:id="ptbtok-n17">
    <link targets="seg-r17"/>
  </node>
  <a xml:id="ptbtok-a17" label="tok" ref="ptbtok-n17" as="ptb">
    <fs>
      <f name="msd" value="JJ"/>
    </fs>
  </a>
  <node xml:id="ptbtok-n18">
    <link targets="seg-r18"/>
  </node>
  <a xml:id="ptbtok-a18" label="tok" ref="ptbtok-n18" as="ptb">
    <fs>
      <f name="msd" value="."/>
    </fs>
  </a>
</graph>
