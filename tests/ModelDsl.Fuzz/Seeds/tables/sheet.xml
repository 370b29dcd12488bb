<worksheet><sheetData><row r="1"><c r="A1" t="s"><v>0</v></c><c t="inlineStr"><is><r><t>y (V)</t></r></is></c></row>
<row><c s="1"><v>45300.5</v></c><c><v>1</v></c><c s="2"><v>0.5</v></c></row>
<row><c t="d"><v>2024-01-11</v></c><c t="e"><v>#N/A</v></c><c s="2"><v>1.5</v></c></row>
<row r="5"><c s="1"><v>45303</v></c><c t="b"><v>1</v></c></row></sheetData><mergeCells><mergeCell ref="C3:C5"/></mergeCells></worksheet>
