// Package telemetry describes requests to operators: ids, logs, metrics and traces.
// Nothing that a caller wrote goes into them, so they hold no token and no personal data.
package telemetry

import (
	"context"
	"fmt"
	"os"
	"strings"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracehttp"
	"go.opentelemetry.io/otel/sdk/resource"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/trace"
	"go.opentelemetry.io/otel/trace/noop"
)

const serviceName = "flsusers"

// NewTracerProvider follows the standard OTEL_ variables. It returns nil when they ask for no traces.
func NewTracerProvider(ctx context.Context, version string) (*sdktrace.TracerProvider, error) {
	exporterName := os.Getenv("OTEL_TRACES_EXPORTER")
	if strings.EqualFold(os.Getenv("OTEL_SDK_DISABLED"), "true") || exporterName == "none" ||
		exporterName == "" && otlpSetting("ENDPOINT") == "" {
		return nil, nil
	}
	if exporterName != "" && exporterName != "otlp" {
		return nil, fmt.Errorf("OTEL_TRACES_EXPORTER=%s is not supported: use otlp or none", exporterName)
	}
	if protocol := otlpSetting("PROTOCOL"); protocol != "" && !strings.HasPrefix(protocol, "http/") {
		return nil, fmt.Errorf("the OTLP protocol %s is not supported: use http/protobuf", protocol)
	}
	exporter, err := otlptracehttp.New(ctx)
	if err != nil {
		return nil, fmt.Errorf("set up traces: %w", err)
	}
	service, err := resource.New(ctx,
		resource.WithAttributes(attribute.String("service.name", serviceName), attribute.String("service.version", version)),
		resource.WithFromEnv())
	if err != nil {
		return nil, fmt.Errorf("set up traces: %w", err)
	}
	return sdktrace.NewTracerProvider(sdktrace.WithBatcher(exporter), sdktrace.WithResource(service)), nil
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
