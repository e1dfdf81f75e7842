package thermoml

import (
	"fmt"
	"strings"
)

// These helpers write small ThermoML files of ethanol (1), water (2), hexane (3) and a polymer (4).

const compounds = `<Citation><sDOI>10.1/x</sDOI></Citation>
<Compound><RegNum><nOrgNum>1</nOrgNum></RegNum><sStandardInChIKey>LFQSCWFLJHTTHZ-UHFFFAOYSA-N</sStandardInChIKey><sCommonName>spirit</sCommonName></Compound>
<Compound><RegNum><nOrgNum>2</nOrgNum><nCASRNum>7732185</nCASRNum></RegNum></Compound>
<Compound><RegNum><nOrgNum>3</nOrgNum></RegNum><sCommonName>n-hexane</sCommonName><sFormulaMolec>C6H14</sFormulaMolec></Compound>
<Compound><RegNum><nOrgNum>4</nOrgNum></RegNum><sCommonName>PEG é</sCommonName><sFormulaMolec>C2H4O</sFormulaMolec><polymer/></Compound>
`

func report(blocks ...string) string {
	return `<DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">` + compounds + strings.Join(blocks, "") + "</DataReport>"
}

func regNum(number string) string {
	if number == "" {
		return ""
	}
	return "<RegNum><nOrgNum>" + number + "</nOrgNum></RegNum>"
}

// data writes a block. A quantity is "name|phase|compound|further XML"; the
// first is the property. Each row has one number for each quantity.
func data(components, phases string, quantities []string, rows ...string) string {
	text := "<PureOrMixtureData>"
	for _, c := range strings.Fields(components) {
		text += "<Component>" + regNum(c) + "</Component>"
	}
	for _, phase := range strings.Split(phases, "|") {
		text += "<PhaseID><ePhase>" + phase + "</ePhase></PhaseID>"
	}
	for i, q := range quantities {
		part := append(strings.Split(q, "|"), "", "", "")
		format := "<Variable><nVarNumber>%d</nVarNumber><VariableID><VariableType><e>%s</e></VariableType>%s</VariableID>" +
			"<VarPhaseID><eVarPhase>%s</eVarPhase></VarPhaseID>%s</Variable>"
		if i == 0 {
			format = "<Property><nPropNumber>%d</nPropNumber><Property-MethodID><PropertyGroup><G><ePropName>%s</ePropName></G></PropertyGroup>%s" +
				"</Property-MethodID><PropPhaseID><ePropPhase>%s</ePropPhase></PropPhaseID>%s</Property>"
		}
		text += fmt.Sprintf(format, i, part[0], regNum(part[2]), part[1], part[3])
	}
	for _, row := range rows {
		values := strings.Fields(row)
		text += "\n<NumValues>"
		for i, value := range values[1:] {
			text += fmt.Sprintf("<VariableValue><nVarNumber>%d</nVarNumber><nVarValue>%s</nVarValue></VariableValue>", i+1, value)
		}
		text += "<PropertyValue><nPropNumber>0</nPropNumber><nPropValue>" + values[0] + "</nPropValue></PropertyValue></NumValues>"
	}
	return text + "</PureOrMixtureData>"
}
