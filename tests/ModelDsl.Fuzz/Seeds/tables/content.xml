<document-content xmlns:calcext="urn:calcext"><automatic-styles>
<style name="h"><table-properties display="false"/></style></automatic-styles><body><spreadsheet>
<table name="Old" style-name="h"><table-row number-rows-repeated="9"><table-cell value-type="float" value="1" number-columns-repeated="3"/></table-row></table>
<table name="Data"><table-column/><table-header-rows><table-row><table-cell><p>run</p></table-cell><table-cell><annotation><p>why</p></annotation><p>x</p></table-cell><table-cell><p><span>y</span></p></table-cell><table-cell><p>elapsed<s/>time</p></table-cell><table-cell><p>bad</p></table-cell><table-cell number-columns-repeated="16000"/></table-row></table-header-rows>
<table-row><table-cell number-rows-spanned="2"><p>a</p></table-cell><table-cell value-type="float" value="1.234"><p>1,2</p></table-cell><table-cell value-type="percentage" value="0.5"><p>50%</p></table-cell><table-cell value-type="time" time-value="PT00H00M00S"/><table-cell value-type="float" value="1"/></table-row>
<table-row><covered-table-cell/><table-cell value-type="float" value="2" number-columns-repeated="2"/><table-cell value-type="time" time-value="PT01H00M00.5S"/><table-cell value-type="string" string-value="" calcext:value-type="error"><p>#DIV/0!</p></table-cell></table-row>
<table-row number-rows-repeated="2"><table-cell><p>b</p></table-cell><table-cell value-type="float" value="3"/><table-cell value-type="currency" value="7"/><table-cell value-type="time" time-value="PT25H00M00S"/><table-cell value-type="float" value="1"/></table-row>
<table-row number-rows-repeated="1048570"><table-cell number-columns-repeated="1024"/></table-row></table>
</spreadsheet></body></document-content>
