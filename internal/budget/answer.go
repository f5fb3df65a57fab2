package budget

import (
	"cmp"
	"net/http"
	"strconv"

	"flsusers/internal/web"
)

// answerWriter has an answer count against the budget until its request ends, since a caller who does not read keeps it in memory.
// It holds the status back until the first write, so that an answer for which there is no room can still become a refusal.
type answerWriter struct {
	http.ResponseWriter
	claim   *Claim
	door    Door
	request *http.Request

	status     int
	hasStarted bool
	// hasLength means that room for the whole answer was made at its start.
	hasLength bool
	// unflushed counts the bytes since the last Flush.
	unflushed int
	// failure drops all further writes. isBroken is set if a part of the answer had gone out by then.
	failure  error
	isBroken bool
}

// downloadBuffers is what a long answer takes beside the part that is being written, above all to compress it.
const downloadBuffers = 256 << 10

func (a *answerWriter) WriteHeader(status int) {
	if status == http.StatusSwitchingProtocols {
		a.hasStarted = true
		a.ResponseWriter.WriteHeader(status)
	}
	a.status = cmp.Or(a.status, status)
}

func (a *answerWriter) Write(part []byte) (int, error) {
	a.claim.EndTurn()
	a.start(len(part))
	if a.failure != nil {
		return 0, a.failure
	}
	size := len(part)
	if a.unflushed > Small && !a.hasLength {
		size += downloadBuffers
	}
	if a.failure = a.claim.Reserve(size); a.failure != nil {
		a.isBroken = true
		return 0, a.failure
	}
	a.unflushed += len(part)
	return a.ResponseWriter.Write(part)
}

// start sends the status, or a refusal in the answer's place.
func (a *answerWriter) start(firstPart int) {
	if a.hasStarted {
		return
	}
	a.hasStarted = true
	header := a.Header()
	if web.IsTooLongToFollow(header.Get("Location")) || web.IsTooLongToFollow(header.Get("Refresh")) {
		a.discard(web.ErrTooLongToFollow)
		a.door.Refuse(a.ResponseWriter, a.request, web.ErrTooLongToFollow.Status, web.ErrTooLongToFollow.Message)
		return
	}
	length, _ := strconv.Atoi(cmp.Or(header.Get("Content-Length"), "0")) // We have written it.
	a.hasLength = length > 0
	size := max(length, firstPart)
	if size > Small {
		size += downloadBuffers
	}
	if err := a.claim.Reserve(size); err != nil {
		a.discard(err)
		refuseAsFull(a.door, a.ResponseWriter, a.request)
		return
	}
	a.ResponseWriter.WriteHeader(cmp.Or(a.status, http.StatusOK))
}

// discard drops the answer, and the headers that describe it.
func (a *answerWriter) discard(cause error) {
	a.failure = cause
	for _, name := range []string{"Location", "Refresh", "Content-Length", "Content-Encoding", "Content-Disposition", "Etag"} {
		a.Header().Del(name)
	}
}

// FlushError is what http.ResponseController calls.
func (a *answerWriter) FlushError() error {
	a.start(0)
	a.unflushed = 0
	return http.NewResponseController(a.ResponseWriter).Flush()
}

// Unwrap lets streams reach the connection through http.ResponseController.
func (a *answerWriter) Unwrap() http.ResponseWriter {
	return a.ResponseWriter
}

// serve runs the door.
func (a *answerWriter) serve() {
	defer func() {
		// A handler whose write has failed aborts the connection, which would also cut off the refusal that has taken its place.
		isReplaced := a.failure != nil && !a.isBroken
		if isReplaced {
			if cause := recover(); cause != nil && cause != http.ErrAbortHandler { //nolint:errorlint // net/http compares it so.
				panic(cause)
			}
		}
	}()
	a.door.ServeHTTP(a, a.request)
	a.start(0)
	if a.isBroken {
		panic(http.ErrAbortHandler) // An answer that broke off must not look whole.
	}
}
