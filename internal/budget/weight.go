package budget

import (
	"bytes"
	"io"
	"net/http"
)

// A request's weight estimates the memory that it needs: its size in bytes, decompressed, plus a surcharge for its structure.
// Once parsed, a body of many tiny values takes ten times the memory of one long text.
const (
	// valueDelimiters are the characters that begin a value in JSON, XML or a form. Each occurrence adds delimiterWeight.
	valueDelimiters = "{[,<&"
	delimiterWeight = 16
	headerWeight    = 64
	// compressedWeight is the memory that decompressing a body takes. It also puts a compressed request, which may turn out
	// to be large, behind the small requests in the queue.
	compressedWeight = 40 << 10
)

func weightOf(data []byte) int {
	weight := len(data)
	for _, delimiter := range []byte(valueDelimiters) {
		weight += delimiterWeight * bytes.Count(data, []byte{delimiter})
	}
	return weight
}

func headWeight(r *http.Request) int {
	weight := len(r.RequestURI)
	if r.Header.Get("Content-Encoding") != "" {
		weight += compressedWeight
	}
	for name, values := range r.Header {
		for _, value := range values {
			weight += headerWeight + len(name) + len(value)
		}
	}
	return weight
}

// Meter wraps a reader so that what is read adds to the request's weight. Reading fails with ErrFull once there is no more memory.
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
