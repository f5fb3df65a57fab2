services:
  flsusers:
    build: .
    ports: ["127.0.0.1:8080:8080"]
    environment:
      DATABASE_URL: postgres://flsusers@postgres/flsusers?sslmode=disable
      PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
      FLSUSERS_PUBLIC_URL: ${FLSUSERS_PUBLIC_URL:-http://127.0.0.1:8080}
      # A name without a value is passed on from your shell or from .env, if it is set there.
      FLSUSERS_HARDEN:
      FLSUSERS_STRICT:
      FLSUSERS_REQUIRE_SECOND_FACTOR:
      FLSUSERS_IDLE_TIMEOUT:
      FLSUSERS_CORS_ORIGIN:
      FLSUSERS_NO_INTROSPECTION:
      FLSUSERS_OLD_SERVER:
      FLSUSERS_SMTP_URL:
      FLSUSERS_MAIL_FROM:
      FLSUSERS_SMTP_TOKEN_URL:
      FLSUSERS_SMTP_CLIENT_ID:
      FLSUSERS_SMTP_CLIENT_SECRET:
      FLSUSERS_SMTP_SCOPE:
      FLSUSERS_POOL_SIZE:
      FLSUSERS_MAX_OPERATIONS:
      FLSUSERS_REQUEST_TIMEOUT:
      FLSUSERS_DRAIN:
      FLSUSERS_LOG_LEVEL:
      FLSUSERS_LOG_FORMAT:
      FLSUSERS_METRICS_LISTEN:
      OTEL_SDK_DISABLED:
      OTEL_SERVICE_NAME:
      OTEL_RESOURCE_ATTRIBUTES:
      OTEL_TRACES_EXPORTER:
      OTEL_TRACES_SAMPLER:
      OTEL_TRACES_SAMPLER_ARG:
      OTEL_EXPORTER_OTLP_ENDPOINT:
      OTEL_EXPORTER_OTLP_HEADERS:
      OTEL_EXPORTER_OTLP_TRACES_ENDPOINT:
      OTEL_EXPORTER_OTLP_TRACES_HEADERS:
      # These name files in the container, so mount the files with `volumes` too.
      FLSUSERS_TLS_CERT:
      FLSUSERS_TLS_KEY:
      SSL_CERT_FILE:
    depends_on:
      postgres: { condition: service_healthy }
    stop_grace_period: 30s
    restart: unless-stopped

  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: flsusers
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    volumes: ["data:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, flsusers]
      interval: 2s
      retries: 30
    restart: unless-stopped

volumes:
  data:
