package budget

import (
	"bytes"
	"io"
	"net/http"
)

// A request weighs its bytes, unpacked. Its structure adds to that: parsed, a body of many tiny values takes ten times
// the memory of one long text.
const (
	// marks begin a value in JSON, XML or a form.
	marks        = "{[,<&"
	markWeight   = 16
	headerWeight = 64
	// packedWeight is what unpacking takes. It also puts a packed request, which may be large, behind the small ones.
	packedWeight = 40 << 10
)

func weightOf(data []byte) int {
	weight := len(data)
	for _, mark := range []byte(marks) {
		weight += markWeight * bytes.Count(data, []byte{mark})
	}
	return weight
}

func headWeight(r *http.Request) int {
	weight := len(r.RequestURI)
	if r.Header.Get("Content-Encoding") != "" {
		weight += packedWeight
	}
	for name, values := range r.Header {
		for _, value := range values {
			weight += headerWeight + len(name) + len(value)
		}
	}
	return weight
}

// Meter counts what is read as part of the request. Reading fails with ErrFull once there is no room for more.
func (c *Claim) Meter(source io.Reader) io.Reader {
	return &meter{source, c}
}

type meter struct {
	source io.Reader
	claim  *Claim
}

func (m *meter) Read(into []byte) (int, error) {
	n, err := m.source.Read(into)
	if err := m.claim.count(weightOf(into[:n])); err != nil {
		return 0, err
	}
	return n, err
}
