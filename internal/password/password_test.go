package password

import (
	"errors"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
)

func TestHash(t *testing.T) {
	hash := Hash("a secret")
	if !strings.HasPrefix(hash, "$argon2id$v=19$m=19456,t=2,p=1$") || hash == Hash("a secret") {
		t.Errorf("not a salted hash at OWASP's settings: %s", hash)
	}
	if keep, ok := Verify("a secret", hash); !ok || keep != hash {
		t.Errorf("the right password gave %q, %v", keep, ok)
	}
	for _, stored := range []string{hash, "", "junk", argonPrefix + "m=8,t=0,p=0$$", argonPrefix + "m=8,t=1,p=1$$"} {
		for _, wrong := range []string{"A secret", ""} {
			if _, ok := Verify(wrong, stored); ok {
				t.Errorf("%q matched %q", wrong, stored)
			}
		}
	}
}

func TestAnIdentityHashIsUpgraded(t *testing.T) {
	const stored, password = "AAABAgMEBQYHCAkKCwwNDg93J2N3DDfS0DCky1XVAGhWACbN4DJkK15Zho+xT39VOw==", "Grüezi mitenand" // Made with Python's hashlib.
	keep, ok := Verify(password, stored)
	if _, again := Verify(password, keep); !ok || !again || !strings.HasPrefix(keep, argonPrefix) {
		t.Errorf("got %q, %v, %v", keep, ok, again)
	}
	if _, ok := Verify("Gruezi mitenand", stored); ok || !IsIdentityHash(stored) || IsIdentityHash("AQ"+stored[2:]) {
		t.Error("a wrong password or another version of the hash was accepted")
	}
}

func TestTheGateBoundsRunningAndWaiting(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		gate, release := NewGate(), make(chan struct{})
		var running, refused atomic.Int32
		for range 200 {
			go func() {
				if errors.Is(gate.Do(t.Context(), func() error { running.Add(1); <-release; return nil }), ErrBusy) {
					refused.Add(1)
				}
			}()
		}
		synctest.Wait()
		if n := running.Load(); n < 1 || n > maxRunning || refused.Load() != 200-maxWaiting-n {
			t.Errorf("%d run and %d were refused", n, refused.Load())
		}
		close(release)
	})
}

// BenchmarkWrongPassword shows that the kind of account does not show in the time taken.
func BenchmarkWrongPassword(b *testing.B) {
	for name, stored := range map[string]string{"current": Hash("x"), "imported": strings.Repeat("A", 66) + "==", "unknown": ""} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Verify("wrong", stored)
			}
		})
	}
}
