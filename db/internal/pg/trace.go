package pg

import (
	"context"
	"strings"

	"github.com/uptrace/bun"
	"go.opentelemetry.io/otel/trace"

	"flsusers/internal/telemetry"
)

// traceHook gives each statement a tracing span, such as "insert tokens".
// We do not use bun's own hook, because it would record the SQL, and with it users' text.
type traceHook struct{}

func (traceHook) BeforeQuery(ctx context.Context, event *bun.QueryEvent) context.Context {
	if !trace.SpanFromContext(ctx).IsRecording() {
		return ctx
	}
	name := strings.ToLower(event.Operation())
	if event.IQuery != nil && event.IQuery.GetModel() != nil {
		name += " " + event.IQuery.GetTableName()
	}
	ctx, _ = telemetry.StartSpan(ctx, "sql", name)
	return ctx
}

func (traceHook) AfterQuery(ctx context.Context, event *bun.QueryEvent) {
	if span := trace.SpanFromContext(ctx); span.IsRecording() {
		telemetry.EndSpan(span, NoRowsMeans(event.Err, nil))
	}
}
