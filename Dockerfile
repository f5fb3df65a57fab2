FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION=dev
RUN CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X main.version=$VERSION" -o /flsusers ./cmd/flsusers

# The image holds no PostgreSQL: give DATABASE_URL.
FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /flsusers /flsusers
USER 65532:65532
ENV FLSUSERS_LISTEN=0.0.0.0:8080
EXPOSE 8080
ENTRYPOINT ["/flsusers"]
CMD ["serve"]
