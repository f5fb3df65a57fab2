package account

import (
	"os"
	"strings"
	"testing"
)

func TestTheManualPrintsTheTableOfEndings(t *testing.T) {
	t.Parallel()
	manual, err := os.ReadFile("../../docs/security.md")
	if err != nil {
		t.Fatal(err)
	}
	for happened, ended := range endings {
		cells := []string{"|", string(happened), "|"}
		for credential := SignIns; credential <= AppSignIns; credential++ {
			cells = append(cells, string(ended[credential]), "|")
		}
		line := strings.Join(strings.Fields(strings.Join(cells, " ")), " ")
		if strings.Count(string(manual), "\n"+line+"\n") != 1 {
			t.Errorf("docs/security.md needs this line once:\n%s", line)
		}
	}
}
