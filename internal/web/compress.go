package web

import (
	"context"
	"net/http"

	"github.com/klauspost/compress/gzhttp"
	"github.com/klauspost/compress/gzip"
)

type headerKey struct{}

// Compress packs answers of 1 KiB or more with gzip for callers who ask, unless KeepPlain is called.
func Compress(next http.Handler) http.Handler {
	wrap, err := gzhttp.NewWrapper(gzhttp.EnableZstd(false), gzhttp.CompressionLevel(gzip.BestSpeed))
	if err != nil {
		panic(err) // The options are fixed.
	}
	packed := wrap(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		next.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), headerKey{}, w.Header())))
	}))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Accept-Encoding") == "" || r.Header.Get("Upgrade") != "" {
			next.ServeHTTP(w, r)
		} else {
			packed.ServeHTTP(w, r)
		}
	})
}

// KeepPlain turns compression off for the context's answer. A secret needs that, because the packed size
// tells how much of it another text in the answer has guessed. So does a stream, which must not be held back.
func KeepPlain(ctx context.Context) {
	if header, ok := ctx.Value(headerKey{}).(http.Header); ok {
		header.Set(gzhttp.HeaderNoCompression, "1")
	}
}
