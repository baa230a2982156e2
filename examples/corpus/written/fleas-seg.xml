<?xml version="1.0" encoding="UTF-8"?>
<graph xmlns="http://www.xces.org/ns/GrAF/1.0/">
  <graphHeader>
    <labelsDecl/>
  </graphHeader>
  <region xml:id="seg-r0" anchors="0 2"/>
  <region xml:id="seg-r1" anchors="3 6"/>
  <region xml:id="seg-r2" anchors="7 10"/>
  <region xml:id="seg-r3" anchors="11 16"/>
  <region xml:id="seg-r4" anchors="16 17"/>
  <region xml:id="seg-r5" anchors="18 21"/>
  <region xml:id="seg-r6" anchors="22 26"/>
  <region xml:id="seg-r7" anchors="27 30"/>
  <region xml:id="seg-r8" anchors="31 34"/>
  <region xml:id="seg-r9" anchors="35 38"/>
  <region xml:id="seg-r10" anchors="39 41"/>
  <region xml:id="seg-r11" anchors="42 48"/>
  <region xml:id="seg-r12" anchors="48 49"/>
  <region xml:id="seg-r13" anchors="50 53"/>
  <region xml:id="seg-r14" anchors="54 57"/>
  <region xml:id="seg-r15" anchors="58 63"/>
  <region xml:id="seg-r16" anchors="64 67"/>
  <region xml:id="seg-r17" anchors="68 74"/>
  <region xml:id="seg-r18" anchors="74 75"/>
</graph>
