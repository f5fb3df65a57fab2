package telemetry

import (
	"math"
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// Metrics are one server's Prometheus metrics, and the handler that serves them.
type Metrics struct {
	http.Handler
	requests, errors, mails *prometheus.CounterVec
	durations               *prometheus.HistogramVec
}

// NewMetrics also reports on the subscribers, the last backup, the process, and whatever the other collectors watch.
func NewMetrics(subscribers func() int, lastBackup func() (*time.Time, error), others ...prometheus.Collector) *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(others...)
	registry.MustRegister(
		collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
	)
	metric := promauto.With(registry)
	metric.NewGaugeFunc(prometheus.GaugeOpts{
		Name: "flsusers_subscribers", Help: "Open userChanged subscriptions.",
	}, func() float64 { return float64(subscribers()) })
	metric.NewGaugeFunc(prometheus.GaugeOpts{
		Name: "flsusers_last_backup_timestamp_seconds",
		Help: "When the last backup succeeded: 0 if none has, and NaN if that cannot be read.",
	}, func() float64 { return asSeconds(lastBackup()) })
	return &Metrics{
		Handler: promhttp.HandlerFor(registry, promhttp.HandlerOpts{}),
		requests: metric.NewCounterVec(prometheus.CounterOpts{
			Name: "flsusers_requests_total", Help: "HTTP requests answered.",
		}, []string{"door", "operation", "status"}),
		errors: metric.NewCounterVec(prometheus.CounterOpts{
			Name: "flsusers_errors_total", Help: "Requests answered with a GraphQL error or user error.",
		}, []string{"door", "code"}),
		mails: metric.NewCounterVec(prometheus.CounterOpts{
			Name: "flsusers_mails_total", Help: "Tries at sending a mail.",
		}, []string{"kind", "outcome"}),
		durations: metric.NewHistogramVec(prometheus.HistogramOpts{
			Name: "flsusers_request_duration_seconds", Help: "Time to answer an HTTP request.",
			Buckets: []float64{.001, .0025, .005, .01, .025, .05, .1, .25, 1, 5},
		}, []string{"door", "operation"}),
	}
}

func asSeconds(at *time.Time, err error) float64 {
	switch {
	case err != nil:
		return math.NaN()
	case at == nil:
		return 0
	}
	return float64(at.Unix())
}

// CountMail counts one try at sending a mail.
func (m *Metrics) CountMail(kind, outcome string) {
	m.mails.WithLabelValues(kind, outcome).Inc()
}

func (m *Metrics) observe(l labels, status int, took time.Duration) {
	m.requests.WithLabelValues(l.door, l.operation, strconv.Itoa(status)).Inc()
	if !l.longLived {
		m.durations.WithLabelValues(l.door, l.operation).Observe(took.Seconds())
	}
	if l.errorCode != "" {
		m.errors.WithLabelValues(l.door, l.errorCode).Inc()
	}
}
