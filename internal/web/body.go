package web

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
)

// MaxBody is the limit on a request's body, in bytes.
const MaxBody = 1 << 20

// RequestError is an HTTP request that cannot be read. Its message never quotes the body.
type RequestError struct {
	Status  int
	Message string
}

func (e *RequestError) Error() string { return e.Message }

// BadRequest is a RequestError with status 400.
func BadRequest(format string, args ...any) *RequestError {
	return &RequestError{http.StatusBadRequest, fmt.Sprintf(format, args...)}
}

var (
	errTooLarge = &RequestError{http.StatusRequestEntityTooLarge, "The body is larger than the limit of 1 MiB."}
	errEncoding = &RequestError{http.StatusUnsupportedMediaType, "The Content-Encoding is not supported. Send gzip, or none."}
	errCutOff   = BadRequest("The body did not arrive whole.")
	errNoGzip   = BadRequest("The body is not valid gzip, although its Content-Encoding says so.")
)

// ReadBody returns a whole body, unpacked if it is gzip. MaxBody holds both before and after.
func ReadBody(w http.ResponseWriter, r *http.Request) ([]byte, *RequestError) {
	body, wasRead := r.Body.(*readBody)
	if !wasRead {
		body = &readBody{}
		body.data, body.failure = read(w, r, func(source io.Reader) io.Reader { return source })
	}
	failure, _ := errors.AsType[*RequestError](body.failure)
	if failure == errEncoding { //nolint:errorlint // It is unwrapped already.
		w.Header().Set("Accept-Encoding", "gzip")
	}
	return body.data, failure
}

// ReadAhead reads the body through a meter, and keeps it for ReadBody. It returns only the error with which the meter has stopped it.
func ReadAhead(w http.ResponseWriter, r *http.Request, meter func(io.Reader) io.Reader, stop error) error {
	data, err := read(w, r, meter)
	if errors.Is(err, stop) {
		return stop
	}
	r.Body = &readBody{r.Body, data, err}
	return nil
}

// readBody stands in for a body that has been read.
type readBody struct {
	io.ReadCloser
	data    []byte
	failure error
}

// read fails with a RequestError, which is joined with its cause.
func read(w http.ResponseWriter, r *http.Request, meter func(io.Reader) io.Reader) ([]byte, error) {
	encoding := strings.ToLower(strings.TrimSpace(strings.Join(r.Header.Values("Content-Encoding"), ",")))
	isPacked := encoding == "gzip" || encoding == "x-gzip"
	if !isPacked && encoding != "" && encoding != "identity" {
		return nil, errEncoding
	}
	if r.ContentLength > MaxBody {
		return nil, errTooLarge
	}
	source, damaged := http.MaxBytesReader(w, r.Body, MaxBody), errCutOff
	if isPacked {
		unpacked, err := gzip.NewReader(source)
		switch {
		case errors.Is(err, io.EOF): // An empty body.
			return nil, nil
		case err != nil:
			return nil, errNoGzip
		}
		source, damaged = http.MaxBytesReader(w, unpacked, MaxBody), errNoGzip
	}
	data, err := io.ReadAll(meter(source))
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return nil, errTooLarge
	}
	if err != nil {
		return nil, errors.Join(damaged, err)
	}
	return data, nil
}
