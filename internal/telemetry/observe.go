package telemetry

import (
	"context"
	"log/slog"
	"net/http"
	"time"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/propagation"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/trace"
)

// RequestIDHeader carries the id under which a request is logged.
const RequestIDHeader = "X-Request-Id"

// Observe gives each request an id, a log line, metrics and, if traces is not nil, a span.
func Observe(next http.Handler, log *slog.Logger, metrics *Metrics, traces *sdktrace.TracerProvider) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		start := time.Now()
		request := newRequest(r.UserAgent())
		w.Header().Set(RequestIDHeader, request.ID)
		ctx, span := context.WithValue(r.Context(), requestKey{}, request), noSpan
		if traces != nil {
			ctx = propagation.TraceContext{}.Extract(ctx, propagation.HeaderCarrier(r.Header))
			ctx, span = traces.Tracer(serviceName).Start(ctx, "request", trace.WithSpanKind(trace.SpanKindServer))
		}
		recorder := &statusRecorder{w, http.StatusOK}

		// Deferred, because a handler aborts a broken stream by panicking.
		defer func() {
			l, took := request.labels(), time.Since(start)
			metrics.observe(l, recorder.status, took)
			endRequestSpan(span, request.ID, l, recorder.status)
			level := slog.LevelInfo
			if l.door == "probe" {
				level = slog.LevelDebug
			}
			log.LogAttrs(ctx, level, "request",
				slog.String("request_id", request.ID), slog.String("route", l.route), slog.String("operation", l.operation),
				slog.Int("status", recorder.status), slog.String("code", l.errorCode), slog.Duration("took", took))
		}()
		next.ServeHTTP(recorder, r.WithContext(ctx))
	})
}

func endRequestSpan(span trace.Span, requestID string, l labels, status int) {
	if span.IsRecording() {
		span.SetName(l.route)
		span.SetAttributes(attribute.String("request.id", requestID), attribute.Int("http.response.status_code", status))
		if status >= http.StatusInternalServerError {
			span.SetStatus(codes.Error, l.errorCode)
		}
	}
	span.End()
}

type statusRecorder struct {
	http.ResponseWriter
	status int
}

func (r *statusRecorder) WriteHeader(status int) {
	r.status = status
	r.ResponseWriter.WriteHeader(status)
}

// Flush is for the compressor, which does not look behind Unwrap.
func (r *statusRecorder) Flush() {
	_ = http.NewResponseController(r.ResponseWriter).Flush() // A failure also ends the request's context.
}

// Unwrap lets streams reach the connection through http.ResponseController.
func (r *statusRecorder) Unwrap() http.ResponseWriter {
	return r.ResponseWriter
}
