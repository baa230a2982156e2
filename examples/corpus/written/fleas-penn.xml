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
      <annotationSpace as.id="demo"/>
    </annotationSpaces>
  </graphHeader>
  <node xml:id="penn-n0">
    <link targets="seg-r0"/>
  </node>
  <a xml:id="penn-a0" label="tok" ref="penn-n0" as="demo">
    <fs>
      <f name="string" value="My"/>
      <f name="msd" value="PRP$"/>
      <f name="base" value="my"/>
    </fs>
  </a>
  <node xml:id="penn-n1">
    <link targets="seg-r1"/>
  </node>
  <a xml:id="penn-a1" label="tok" ref="penn-n1" as="demo">
    <fs>
      <f name="string" value="dog"/>
      <f name="msd" value="NN"/>
      <f name="base" value="dog"/>
    </fs>
  </a>
  <node xml:id="penn-n2">
    <link targets="seg-r2"/>
  </node>
  <a xml:id="penn-a2" label="tok" ref="penn-n2" as="demo">
    <fs>
      <f name="string" value="has"/>
      <f name="msd" value="VBZ"/>
      <f name="base" value="have"/>
    </fs>
  </a>
  <node xml:id="penn-n3">
    <link targets="seg-r3"/>
  </node>
  <a xml:id="penn-a3" label="tok" ref="penn-n3" as="demo">
    <fs>
      <f name="string" value="fleas"/>
      <f name="msd" value="NNS"/>
      <f name="base" value="flea"/>
    </fs>
  </a>
  <node xml:id="penn-n4">
    <link targets="seg-r4"/>
  </node>
  <a xml:id="penn-a4" label="tok" ref="penn-n4" as="demo">
    <fs>
      <f name="string" value="."/>
      <f name="msd" value="."/>
      <f name="base" value="."/>
    </fs>
  </a>
  <node xml:id="penn-n5">
    <link targets="seg-r5"/>
  </node>
  <a xml:id="penn-a5" label="tok" ref="penn-n5" as="demo">
    <fs>
      <f name="string" value="Zoë"/>
      <f name="msd" value="NNP"/>
      <f name="base" value="zoë"/>
    </fs>
  </a>
  <node xml:id="penn-n6">
    <link targets="seg-r6"/>
  </node>
  <a xml:id="penn-a6" label="tok" ref="penn-n6" as="demo">
    <fs>
      <f name="string" value="took"/>
      <f name="msd" value="VBD"/>
      <f name="base" value="take"/>
    </fs>
  </a>
  <node xml:id="penn-n7">
    <link targets="seg-r7"/>
  </node>
  <a xml:id="penn-a7" label="tok" ref="penn-n7" as="demo">
    <fs>
      <f name="string" value="the"/>
      <f name="msd" value="DT"/>
      <f name="base" value="the"/>
    </fs>
  </a>
  <node xml:id="penn-n8">
    <link targets="seg-r8"/>
  </node>
  <a xml:id="penn-a8" label="tok" ref="penn-n8" as="demo">
    <fs>
      <f name="string" value="old"/>
      <f name="msd" value="JJ"/>
      <f name="base" value="old"/>
    </fs>
  </a>
  <node xml:id="penn-n9">
    <link targets="seg-r9"/>
  </node>
  <a xml:id="penn-a9" label="tok" ref="penn-n9" as="demo">
    <fs>
      <f name="string" value="dog"/>
      <f name="msd" value="NN"/>
      <f name="base" value="dog"/>
    </fs>
  </a>
  <node xml:id="penn-n10">
    <link targets="seg-r10"/>
  </node>
  <a xml:id="penn-a10" label="tok" ref="penn-n10" as="demo">
    <fs>
      <f name="string" value="to"/>
      <f name="msd" value="TO"/>
      <f name="base" value="to"/>
    </fs>
  </a>
  <node xml:id="penn-n11">
    <link targets="seg-r11"/>
  </node>
  <a xml:id="penn-a11" label="tok" ref="penn-n11" as="demo">
    <fs>
      <f name="string" value="Tromsø"/>
      <f name="msd" value="NNP"/>
      <f name="base" value="tromsø"/>
    </fs>
  </a>
  <node xml:id="penn-n12">
    <link targets="seg-r12"/>
  </node>
  <a xml:id="penn-a12" label="tok" ref="penn-n12" as="demo">
    <fs>
      <f name="string" value="."/>
      <f name="msd" value="."/>
      <f name="base" value="."/>
    </fs>
  </a>
  <node xml:id="penn-n13">
    <link targets="seg-r13"/>
  </node>
  <a xml:id="penn-a13" label="tok" ref="penn-n13" as="demo">
    <fs>
      <f name="string" value="The"/>
      <f name="msd" value="DT"/>
      <f name="base" value="the"/>
    </fs>
  </a>
  <node xml:id="penn-n14">
    <link targets="seg-r14"/>
  </node>
  <a xml:id="penn-a14" label="tok" ref="penn-n14" as="demo">
    <fs>
      <f name="string" value="vet"/>
      <f name="msd" value="NN"/>
      <f name="base" value="vet"/>
    </fs>
  </a>
  <node xml:id="penn-n15">
    <link targets="seg-r15"/>
  </node>
  <a xml:id="penn-a15" label="tok" ref="penn-n15" as="demo">
    <fs>
      <f name="string" value="there"/>
      <f name="msd" value="RB"/>
      <f name="base" value="there"/>
    </fs>
  </a>
  <node xml:id="penn-n16">
    <link targets="seg-r16"/>
  </node>
  <a xml:id="penn-a16" label="tok" ref="penn-n16" as="demo">
    <fs>
      <f name="string" value="was"/>
      <f name="msd" value="VBD"/>
      <f name="base" value="be"/>
    </fs>
  </a>
  <node xml:id="penn-n17">
    <link targets="seg-r17"/>
  </node>
  <a xml:id="penn-a17" label="tok" ref="penn-n17" as="demo">
    <fs>
      <f name="string" value="amused"/>
      <f name="msd" value="VBN"/>
      <f name="base" value="amuse"/>
    </fs>
  </a>
  <node xml:id="penn-n18">
    <link targets="seg-r18"/>
  </node>
  <a xml:id="penn-a18" label="tok" ref="penn-n18" as="demo">
    <fs>
      <f name="string" value="."/>
      <f name="msd" value="."/>
      <f name="base" value="."/>
    </fs>
  </a>
</graph>
