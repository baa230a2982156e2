<?xml version="1.0" encoding="UTF-8"?>
<graph xmlns="http://www.xces.org/ns/GrAF/1.0/">
  <graphHeader>
    <labelsDecl/>
  </graphHeader>
  <region xml:id="seg-r0" anchors="0 3"/>
  <region xml:id="seg-r1" anchors="4 9"/>
  <region xml:id="seg-r2" anchors="10 15"/>
  <region xml:id="seg-r3" anchors="16 20"/>
  <region xml:id="seg-r4" anchors="21 27"/>
  <region xml:id="seg-r5" anchors="28 30"/>
  <region xml:id="seg-r6" anchors="31 37"/>
  <region xml:id="seg-r7" anchors="37 38"/>
  <region xml:id="seg-r8" anchors="39 44"/>
  <region xml:id="seg-r9" anchors="45 46"/>
  <region xml:id="seg-r10" anchors="47 51"/>
  <region xml:id="seg-r11" anchors="52 56"/>
  <region xml:id="seg-r12" anchors="57 61"/>
  <region xml:id="seg-r13" anchors="62 65"/>
  <region xml:id="seg-r14" anchors="66 74"/>
  <region xml:id="seg-r15" anchors="75 79"/>
  <region xml:id="seg-r16" anchors="80 82"/>
  <region xml:id="seg-r17" anchors="83 87"/>
  <region xml:id="seg-r18" anchors="87 88"/>
</graph>
