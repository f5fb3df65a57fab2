services:
  flsusers:
    build: .
    ports: ["127.0.0.1:8080:8080"]
    environment:
      DATABASE_URL: postgres://flsusers@postgres/flsusers?sslmode=disable
      PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
      FLSUSERS_PUBLIC_URL: ${FLSUSERS_PUBLIC_URL:-http://127.0.0.1:8080}
      FLSUSERS_HARDEN:
      FLSUSERS_STRICT:
      FLSUSERS_SMTP_URL:
      FLSUSERS_MAIL_FROM:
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
