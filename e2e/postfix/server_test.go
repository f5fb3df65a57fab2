//go:build postfix

package postfix

import (
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	. "flsusers/server/apitest"
)

// postfix is a real one on loopback, in a folder of its own. It delivers only to its own mailboxes, so nothing leaves.
type postfix struct {
	t            *testing.T
	dir, address string
}

const settings = `compatibility_level = 3.6
queue_directory = DIR/queue
data_directory = DIR/data
maillog_file = DIR/log
maillog_file_prefixes = DIR
myhostname = mx.club.test
mydestination =
alias_maps =
inet_interfaces = 127.0.0.1
inet_protocols = ipv4
smtpd_peername_lookup = no
smtputf8_enable = no
default_transport = error
relay_transport = error
virtual_mailbox_domains = club.test xn--segelflug-zrich-9vb.test
virtual_mailbox_base = DIR/mail
virtual_mailbox_maps = regexp:DIR/mailboxes
virtual_uid_maps = static:65534
virtual_gid_maps = static:65534
smtpd_helo_required = yes
smtpd_helo_restrictions = reject_invalid_helo_hostname, reject_non_fqdn_helo_hostname
`

const services = `ADDRESS inet n - n - - smtpd
cleanup unix n - n - 0 cleanup
qmgr unix n - n 300 1 qmgr
rewrite unix - - n - - trivial-rewrite
bounce unix - - n - 0 bounce
defer unix - - n - 0 bounce
trace unix - - n - 0 bounce
proxymap unix - - n - - proxymap
error unix - - n - - error
retry unix - - n - - error
virtual unix - n n - - virtual
tlsmgr unix - - n 1000? 1 tlsmgr
anvil unix - - n - 1 anvil
postlog unix-dgram n - n - 1 postlogd
`

// mailboxes has one for every address but unknown@.
const mailboxes = "!/^unknown@/ inbox/\n"

func startPostfix(t *testing.T, moreSettings ...string) *postfix {
	t.Helper()
	p := &postfix{t: t, dir: OpenDir(t), address: "127.0.0.1:" + FreePort(t)}
	fill := strings.NewReplacer("DIR", p.dir, "ADDRESS", p.address).Replace
	for name, content := range map[string]string{"main.cf": settings, "master.cf": services, "mailboxes": mailboxes} {
		Equal(t, os.WriteFile(filepath.Join(p.dir, name), []byte(fill(content)), 0o644), nil)
	}
	mail := filepath.Join(p.dir, "mail")
	Equal(t, errors.Join(os.Mkdir(filepath.Join(p.dir, "queue"), 0o755), os.Mkdir(mail, 0o755), os.Chown(mail, 65534, 65534)), nil)
	// A stop can leave half a mail in the queue. The next start warns of it after giving up root, and fails if it cannot log that.
	log := filepath.Join(p.dir, "log")
	Equal(t, os.WriteFile(log, nil, 0o666), nil)
	Equal(t, os.Chmod(log, 0o666), nil)
	p.start(moreSettings...)
	t.Cleanup(func() {
		p.stop()
		if t.Failed() {
			t.Log(p.log())
		}
	})
	return p
}

func (p *postfix) run(program string, args ...string) {
	p.t.Helper()
	cmd := exec.Command("/usr/sbin/"+program, append([]string{"-c", p.dir}, args...)...) //nolint:noctx // It also runs in the clean-up.
	if output, err := cmd.CombinedOutput(); err != nil {
		p.t.Fatalf("%s: %v: %s%s", program, err, output, p.log())
	}
}

// start changes the settings first.
func (p *postfix) start(changed ...string) {
	p.t.Helper()
	for _, setting := range changed {
		p.run("postconf", "-e", setting)
	}
	p.run("postfix", "start")
}

func (p *postfix) stop() {
	p.t.Helper()
	p.run("postfix", "stop")
	Eventually(p.t, "Postfix has stopped", func() bool {
		conn, err := new(net.Dialer).Dial("tcp", p.address)
		if err == nil {
			_ = conn.Close()
		}
		return err != nil
	})
}

func (p *postfix) log() string {
	content, _ := os.ReadFile(filepath.Join(p.dir, "log"))
	return string(content)
}

// delivered counts the mails by their recipient.
func (p *postfix) delivered() map[string]int {
	counts := map[string]int{}
	files, _ := filepath.Glob(filepath.Join(p.dir, "mail/inbox/new/*"))
	for _, file := range files {
		content, _ := os.ReadFile(file)
		_, rest, _ := strings.Cut(string(content), "Delivered-To: ")
		recipient, _, _ := strings.Cut(rest, "\n")
		counts[recipient]++
	}
	return counts
}

func (p *postfix) await(address string) {
	p.t.Helper()
	Eventually(p.t, fmt.Sprint(address, " has its mail"), func() bool { return p.delivered()[address] > 0 })
}
