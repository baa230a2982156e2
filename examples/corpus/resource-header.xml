<?xml version="1.0" encoding="UTF-8"?>
<resourceHeader xmlns="http://www.xces.org/ns/GrAF/1.0/" xmlns:xlink="http://www.w3.org/1999/xlink"
                version="1.0" creator="graf2rdf" date.created="2026-12-20" type="corpus">
  <fileDesc>
    <titleStmt>
      <title>The graf2rdf example corpus</title>
      <respStmt>
        <resp xlink:href="https://example.org/graf2rdf">The graf2rdf project</resp>
      </respStmt>
    </titleStmt>
    <editionStmt version="1.0"/>
    <extent count="3" unit="documents"/>
    <publicationStmt>
      <distributor>The graf2rdf project</distributor>
      <pubDate value="2026-12-20"/>
      <availability status="free"/>
    </publicationStmt>
  </fileDesc>
  <encodingDesc>
    <projectDesc>Two invented texts and an invented recording, with model-labelled annotations.</projectDesc>
    <classDecl>
      <taxonomy xml:id="genres">
        <category xml:id="WR">
          <catDesc>written</catDesc>
          <category xml:id="FC">
            <catDesc>fiction</catDesc>
          </category>
          <category xml:id="NP">
            <catDesc>newspaper</catDesc>
          </category>
        </category>
        <category xml:id="SP">
          <catDesc>spoken</catDesc>
        </category>
      </taxonomy>
    </classDecl>
  </encodingDesc>
  <resourceDesc>
    <fileStruct>
      <fileTypes>
        <fileType xml:id="f.text" medium="text" required="no"/>
        <fileType xml:id="f.audio" medium="audio" required="no"/>
        <fileType xml:id="f.seg" f.suffix="seg" a.ids="a.seg" medium="xml" required="no">
          <requires f.id="f.text"/>
        </fileType>
        <fileType xml:id="f.s" f.suffix="s" a.ids="a.s" medium="xml" required="no">
          <requires f.id="f.text"/>
        </fileType>
        <fileType xml:id="f.penn" f.suffix="penn" a.ids="a.penn" medium="xml" required="no">
          <requires f.id="f.seg"/>
        </fileType>
        <fileType xml:id="f.ptbtok" f.suffix="ptbtok" a.ids="a.ptbtok" medium="xml" required="no">
          <requires f.id="f.seg"/>
        </fileType>
        <fileType xml:id="f.ptb" f.suffix="ptb" a.ids="a.ptb" medium="xml" required="no">
          <requires f.id="f.ptbtok"/>
        </fileType>
        <fileType xml:id="f.ne" f.suffix="ne" a.ids="a.ne" medium="xml" required="no">
          <requires f.id="f.penn"/>
        </fileType>
        <fileType xml:id="f.fn" f.suffix="fn" a.ids="a.fn" medium="xml" required="no">
          <requires f.id="f.penn"/>
        </fileType>
        <fileType xml:id="f.turn" f.suffix="turn" a.ids="a.turn" medium="xml" required="no">
          <requires f.id="f.audio"/>
        </fileType>
      </fileTypes>
    </fileStruct>
    <annotationSpaces>
      <annotationSpace xml:id="demo" pid="https://example.org/spaces/demo"/>
      <annotationSpace xml:id="ptb" pid="https://example.org/spaces/ptb"/>
      <annotationSpace xml:id="fn" pid="https://example.org/spaces/fn"/>
    </annotationSpaces>
    <annotationDecls>
      <annotationDecl xml:id="a.seg" as.id="demo">
        <a.desc>Base segmentation</a.desc>
        <a.method type="automatic"/>
      </annotationDecl>
      <annotationDecl xml:id="a.s" as.id="demo">
        <a.desc>Sentences</a.desc>
        <a.method type="automatic"/>
      </annotationDecl>
      <annotationDecl xml:id="a.penn" as.id="demo">
        <a.desc>Tokens with lemmas and Penn tags</a.desc>
        <a.method type="automatic"/>
      </annotationDecl>
      <annotationDecl xml:id="a.ptbtok" as.id="ptb">
        <a.desc>The tokens of the treebank, tagged a second time</a.desc>
        <a.method type="automatic"/>
      </annotationDecl>
      <annotationDecl xml:id="a.ptb" as.id="ptb">
        <a.desc>Phrase structure</a.desc>
        <a.method type="automatic"/>
      </annotationDecl>
      <annotationDecl xml:id="a.ne" as.id="demo">
        <a.desc>Named entities</a.desc>
        <a.method type="automatic"/>
      </annotationDecl>
      <annotationDecl xml:id="a.fn" as.id="fn">
        <a.desc>Frames and frame elements</a.desc>
        <a.method type="automatic"/>
      </annotationDecl>
      <annotationDecl xml:id="a.turn" as.id="demo">
        <a.desc>Turns of talk, in seconds</a.desc>
        <a.method type="automatic"/>
      </annotationDecl>
    </annotationDecls>
    <media>
      <medium xml:id="text" type="text/plain" encoding="utf-8" extension="txt"/>
      <medium xml:id="audio" type="audio/wav" encoding="pcm" extension="wav"/>
      <medium xml:id="xml" type="text/xml" encoding="utf-8" extension="xml"/>
    </media>
    <anchorTypes>
      <anchorType xml:id="character" medium="text" default="true"
                  xlink:href="http://www.xces.org/ns/GrAF/1.0/#character-anchor"/>
      <anchorType xml:id="seconds" medium="audio" xlink:href="https://example.org/anchors/seconds"/>
    </anchorTypes>
    <groups>
      <group xml:id="g.tokens">
        <g.desc>Every token, whoever tagged it.</g.desc>
        <g.member type="annotation" value="*:tok"/>
      </group>
      <group xml:id="g.semantic-layer">
        <g.desc>Entities and frames.</g.desc>
        <g.member type="type" value="a.ne"/>
        <g.member type="type" value="a.fn"/>
      </group>
    </groups>
  </resourceDesc>
</resourceHeader>
