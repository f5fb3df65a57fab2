package budget

import (
	"cmp"
	"net/http"
	"strconv"

	"flsusers/internal/web"
)

// answerWriter counts a response against the memory budget until its request ends, since a caller who does not read the response
// keeps it in memory. It delays the status line until the first write, so that a response that does not fit can still become a 503.
type answerWriter struct {
	http.ResponseWriter
	claim   *Claim
	door    Door
	request *http.Request

	status     int
	hasStarted bool
	// hasLength means that the response has a Content-Length, so memory for all of it was reserved at its start.
	hasLength bool
	// unflushed counts the bytes since the last Flush.
	unflushed int
	// failure, once set, makes all further writes fail. isBroken is set if the response had already started by then.
	failure  error
	isBroken bool
}

// downloadBuffers is the memory that a long response needs besides the part that is being written, mostly for compression.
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

// start sends the status line and the headers, once. It sends an error instead if there is no memory for the response,
// or if the response redirects to a URL that is too long.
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
	length, _ := strconv.Atoi(cmp.Or(header.Get("Content-Length"), "0")) // Our own handler has set it, so it is valid.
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

// FlushError starts the response if necessary, and flushes it. http.ResponseController calls this method.
func (a *answerWriter) FlushError() error {
	a.start(0)
	a.unflushed = 0
	return http.NewResponseController(a.ResponseWriter).Flush()
}

// Unwrap lets streams reach the connection through http.ResponseController.
func (a *answerWriter) Unwrap() http.ResponseWriter {
	return a.ResponseWriter
}

// serve runs the door's handler, and aborts the connection if the response broke off halfway.
func (a *answerWriter) serve() {
	defer func() {
		// A handler whose write has failed panics to abort the connection. If we have sent an error in place of its response,
		// recover from that panic, or the abort would cut off the error too.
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
		panic(http.ErrAbortHandler) // A truncated response must not look complete.
	}
}
