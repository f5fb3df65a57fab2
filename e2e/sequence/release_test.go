//go:build upgrade

package sequence

import (
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

// faultyRelease lets a handed-over link outlive its maker's rights.
const faultyRelease = "cd9874f"

func TestTheSequencesFindTheFaultsOfARelease(t *testing.T) {
	dir := t.TempDir()
	checkOut := exec.CommandContext(t.Context(), "sh", "-c", "git -C ../.. archive "+faultyRelease+" | tar -x -C "+dir)
	if output, err := checkOut.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	program := BuildFrom(t, dir)
	findings := map[string]string{}
	for _, w := range runSequences(t, func(mail *MailServer, seed uint64) *world {
		program.Prepare = func(cmd *exec.Cmd) { cmd.Env = append(cmd.Env, "SSL_CERT_FILE="+mail.CertificateFile) }
		service := program.Serve(t, "--demo", "--database-url", dbtest.Empty(t), "--request-timeout", "1m",
			"--smtp-url", mail.URL, "--mail-from", "fls@example.org")
		w := newWorld(service.Client, mail, seed)
		w.isRelease = true
		return w
	}) {
		maps.Copy(findings, w.findings)
	}
	found := strings.Join(slices.Sorted(maps.Keys(findings)), "\n")
	t.Log(found)
	Contains(t, found,
		"a handed-over link works although its holder no longer manages the user",
		"a resetCode of a handed-over link works although the user was promoted")
}
