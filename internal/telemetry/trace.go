// Package telemetry describes requests to operators: ids, logs, metrics and traces.
// Nothing that a caller wrote goes into them, so they hold no token and no personal data.
package telemetry

import (
	"context"
	"log/slog"
	"os"
	"slices"
	"strings"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracehttp"
	"go.opentelemetry.io/otel/sdk/resource"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/trace"
	"go.opentelemetry.io/otel/trace/noop"
)

const serviceName = "flsusers"

// NewTracerProvider follows the standard OTEL_ variables. It returns nil when they ask for no traces.
// As their specification says, a value that cannot be used is a warning, and keeps nothing from starting.
func NewTracerProvider(ctx context.Context, version string) *sdktrace.TracerProvider {
	if !wantsTraces() {
		return nil
	}
	exporter, err := otlptracehttp.New(ctx)
	if err != nil {
		slog.Warn("traces are off: their exporter cannot be set up", "error", err)
		return nil
	}
	// On an error, the resource still holds the attributes that could be read.
	service, err := resource.New(ctx,
		resource.WithAttributes(attribute.String("service.name", serviceName), attribute.String("service.version", version)),
		resource.WithFromEnv())
	if err != nil {
		slog.Warn("a part of OTEL_RESOURCE_ATTRIBUTES is ignored", "error", err)
	}
	return sdktrace.NewTracerProvider(sdktrace.WithBatcher(exporter), sdktrace.WithResource(service))
}

func wantsTraces() bool {
	exporters := strings.FieldsFunc(strings.ToLower(os.Getenv("OTEL_TRACES_EXPORTER")), func(r rune) bool { return r == ',' || r == ' ' })
	protocol := strings.ToLower(otlpSetting("PROTOCOL"))
	switch {
	case strings.EqualFold(os.Getenv("OTEL_SDK_DISABLED"), "true"), slices.Contains(exporters, "none"):
		return false
	case len(exporters) == 0 && otlpSetting("ENDPOINT") == "":
		return false
	case len(exporters) > 0 && !slices.Contains(exporters, "otlp"):
		slog.Warn("traces are off: OTEL_TRACES_EXPORTER supports only otlp and none")
		return false
	case protocol != "" && !strings.HasPrefix(protocol, "http/"):
		slog.Warn("traces are off: the only OTLP protocol that is supported is http/protobuf")
		return false
	}
	return true
}

func otlpSetting(name string) string {
	if value := os.Getenv("OTEL_EXPORTER_OTLP_TRACES_" + name); value != "" {
		return value
	}
	return os.Getenv("OTEL_EXPORTER_OTLP_" + name)
}

var noSpan trace.Span = noop.Span{}

// StartSpan starts a child of the request's span. It costs nothing when the request is not traced.
func StartSpan(ctx context.Context, layer, name string) (context.Context, trace.Span) {
	parent := trace.SpanFromContext(ctx)
	if !parent.IsRecording() {
		return ctx, noSpan
	}
	return parent.TracerProvider().Tracer(serviceName).Start(ctx, layer+" "+name)
}

// EndSpan notes whether the work failed, but not why: an error may quote users' text.
func EndSpan(span trace.Span, err error) {
	if err != nil {
		span.SetStatus(codes.Error, "")
	}
	span.End()
}
