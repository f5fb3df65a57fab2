// Package retry reads the header Idempotency-Key, and carries it to the writes that it guards.
package retry

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"unicode/utf8"

	"github.com/google/uuid"
)

// The headers of the request and of its answer.
const (
	KeyHeader      = "Idempotency-Key"
	ReplayedHeader = "Idempotent-Replayed"
)

const longestKey = 255

var errBadKey = errors.New("The Idempotency-Key must have from 1 to 255 characters.") //nolint:staticcheck,revive // Callers read it.

// Request is one that has come with a key.
type Request struct {
	// Operation is the position in a batch of the one that is running.
	Operation int
	// Content, if not nil, tells this request from others, in place of its fields' arguments.
	Content []byte
	// Meaning, if not nil, is like Content, but equal for all spellings of the request. Either may show that a request is the same.
	Meaning []byte

	key    string
	answer http.Header
}

type requestKey struct{}

// Begin puts the request's key, if it has one, into the context.
func Begin(ctx context.Context, w http.ResponseWriter, r *http.Request) (context.Context, error) {
	key := strings.Join(r.Header.Values(KeyHeader), ", ")
	if key == "" {
		return ctx, nil
	}
	key = withoutQuotes(key)
	if key == "" || utf8.RuneCountInString(key) > longestKey {
		return ctx, errBadKey
	}
	return context.WithValue(ctx, requestKey{}, &Request{key: key, answer: w.Header()}), nil
}

var unescaper = strings.NewReplacer(`\"`, `"`, `\\`, `\`)

func withoutQuotes(key string) string {
	if len(key) < 2 || key[0] != '"' || key[len(key)-1] != '"' {
		return key
	}
	return unescaper.Replace(key[1 : len(key)-1])
}

// From is nil for a request without a key.
func From(ctx context.Context) *Request {
	request, _ := ctx.Value(requestKey{}).(*Request)
	return request
}

// Key guards one field of a mutation.
type Key struct {
	request *Request
	name    string
	// RequestHash is equal for the same request under the same key.
	RequestHash []byte
	// MeaningHash is also equal for another spelling of it. It is nil if the request has no Meaning.
	MeaningHash []byte
}

// KeyOf takes a field's position in its operation, and its name and arguments.
func (r *Request) KeyOf(position int, content []byte) *Key {
	if r.Content != nil {
		content = r.Content
	}
	name := fmt.Sprintf("%d %d %q", r.Operation, position, r.key)
	key := &Key{request: r, name: name, RequestHash: hash(name, content)}
	if r.Meaning != nil {
		key.MeaningHash = hash(name, r.Meaning)
	}
	return key
}

// Hash is what the key is stored under. Each user has keys of their own.
func (k *Key) Hash(callerID uuid.UUID) []byte {
	return hash(k.name, callerID[:])
}

// MarkReplayed has the answer say that the field has written nothing, because it had done so before.
func (k *Key) MarkReplayed() {
	k.request.answer.Set(ReplayedHeader, "true")
}

func hash(name string, content []byte) []byte {
	sum := sha256.Sum256(append([]byte(name), content...))
	return sum[:]
}
