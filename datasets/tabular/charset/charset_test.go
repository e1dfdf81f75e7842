package charset

import "testing"

func TestDecode(t *testing.T) {
	for _, c := range []struct {
		content, stated, want string
		guessed               bool
	}{
		{"\xef\xbb\xbft/°C\r\n\xef\xbb\xbf1\r2\x1a", "", "t/°C\n1\n2", false},
		{"\xff\xfet\x00\xb0\x00", "", "t°", false},
		{"\xfe\xff\x00t\x22\x12", "", "t−", false},
		{"\xff\xfe\x00\x00t\x00\x00\x00", "", "t", false},
		{"x\x00,\x00h\x00\n\x00", "", "x,h\n", false},
		{"t/\xb0C \x961.5", "", "t/°C –1.5", true},
		{"M\xfcller, \xe9thanol", "", "Müller, éthanol", true}, // also valid as Shift-JIS
		{"t/\x81\x8e", "", "t/℃", true},
		{"\x89\xb7\x93\x78", "", "温度", true},
		{"Séfü Ma\xeb", "", "Séfü Maë", true},
		{"\xe2\xee\xe4\xe0", "windows-1251", "вода", false},
		{"вода", "windows-1251", "вода", false},
	} {
		if got, err := Decode([]byte(c.content), c.stated); got.Content != c.want || got.Guessed != c.guessed || err != nil {
			t.Errorf("%q gives %+v, %v; want %q", c.content, got, err, c.want)
		}
	}
	if Check("cp932") != nil || Check("klingon") == nil {
		t.Error("Check is wrong about cp932 or klingon")
	}
}
