package web

import (
	"bytes"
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

// BadRequest is a RequestError with status 400.
func BadRequest(format string, args ...any) *RequestError {
	return &RequestError{http.StatusBadRequest, fmt.Sprintf(format, args...)}
}

var errTooLarge = &RequestError{http.StatusRequestEntityTooLarge, "The body is larger than the limit of 1 MiB."}

// ReadBody reads a whole body, and unpacks it if it is gzip. MaxBody holds both before and after.
func ReadBody(w http.ResponseWriter, r *http.Request) ([]byte, *RequestError) {
	encoding := strings.ToLower(strings.TrimSpace(strings.Join(r.Header.Values("Content-Encoding"), ",")))
	isPacked := encoding == "gzip" || encoding == "x-gzip"
	if !isPacked && encoding != "" && encoding != "identity" {
		w.Header().Set("Accept-Encoding", "gzip")
		return nil, &RequestError{http.StatusUnsupportedMediaType, "The Content-Encoding is not supported. Send gzip, or none."}
	}
	if r.ContentLength > MaxBody {
		return nil, errTooLarge
	}
	data, err := io.ReadAll(http.MaxBytesReader(w, r.Body, MaxBody))
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return nil, errTooLarge
	}
	if err != nil {
		return nil, BadRequest("The body did not arrive whole.")
	}
	if isPacked && len(data) > 0 {
		return unpack(data)
	}
	return data, nil
}

func unpack(packed []byte) (data []byte, failure *RequestError) {
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(reader, MaxBody+1))
	}
	if err != nil {
		return nil, BadRequest("The body is not valid gzip, although its Content-Encoding says so.")
	}
	if len(data) > MaxBody {
		return nil, errTooLarge
	}
	return data, nil
}
