package web

import (
	"errors"
	"fmt"
	"io"
	"net/http"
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

// ReadBody reads a whole body, within MaxBody.
func ReadBody(w http.ResponseWriter, r *http.Request) ([]byte, *RequestError) {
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
	return data, nil
}
