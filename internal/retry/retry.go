// Package retry reads the Idempotency-Key header, and carries the key in the context to the writes of the request,
// so that a retried request does not write twice.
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

// The request header that carries the key, and the response header that marks a replay.
const (
	KeyHeader      = "Idempotency-Key"
	ReplayedHeader = "Idempotent-Replayed"
)

const longestKey = 255

var errBadKey = errors.New("The Idempotency-Key must have from 1 to 255 characters.") //nolint:staticcheck,revive // Callers read it.

// Request is an HTTP request that has come with an Idempotency-Key.
type Request struct {
	// Operation is the index of the GraphQL operation that is running, if the request is a batch of operations.
	Operation int
	// Content, if not nil, identifies the request, to tell a retry from another request with the same key.
	// If it is nil, the name and arguments of each mutation field are used instead.
	Content []byte
	// Meaning, if not nil, is like Content, but normalized, so that it is equal for all spellings of the request.
	// A request counts as a retry if either Content or Meaning matches.
	Meaning []byte

	key    string
	answer http.Header
}

type requestKey struct{}

// Begin puts the request's key, if it has one, into the context. It fails if the key is too long, or is an empty quoted string.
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

// From returns the Request that Begin has put into the context, or nil if the request has no key.
func From(ctx context.Context) *Request {
	request, _ := ctx.Value(requestKey{}).(*Request)
	return request
}

// Key is the idempotency key of one field of a mutation. Each field of a request has its own.
type Key struct {
	request *Request
	name    string
	// RequestHash is the hash of the key and the request's content. A retry has the same hash as the first try.
	RequestHash []byte
	// MeaningHash is like RequestHash, but also matches a retry that is spelled differently.
	// It is nil if the request has no Meaning.
	MeaningHash []byte
}

// KeyOf returns the key for one field of a mutation. position is the field's place in its operation,
// and content holds the field's name and arguments.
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

// Hash returns the value under which the key is stored. It includes the caller's id, so the keys of two users never collide.
func (k *Key) Hash(callerID uuid.UUID) []byte {
	return hash(k.name, callerID[:])
}

// MarkReplayed sets the ReplayedHeader, which tells the caller that the field wrote nothing because an earlier try had succeeded.
func (k *Key) MarkReplayed() {
	k.request.answer.Set(ReplayedHeader, "true")
}

func hash(name string, content []byte) []byte {
	sum := sha256.Sum256(append([]byte(name), content...))
	return sum[:]
}
