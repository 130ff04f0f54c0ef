# A server that stays up for a term. docs/hosting.md has the steps.
x-exchange: &exchange
  image: exchange-sim
  init: true
  environment:
    DATABASE_URL: postgres://exchange@postgres/exchange
    # Outside the URL, so that it may have any character.
    PGPASSWORD: ${DATABASE_PASSWORD:?Set DATABASE_PASSWORD in the file .env}
    REDIS_URL: redis://redis:6379/0
    ALLOWED_HOSTS: ${DOMAIN:?Set DOMAIN in the file .env}
    BEHIND_TLS: "1"
    METRICS_TOKEN: ${METRICS_TOKEN:-}
  volumes:
    - data:/data

x-after-setup: &after-setup
  restart: unless-stopped
  # A clean stop takes a snapshot of every market.
  stop_grace_period: 60s
  depends_on:
    setup: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

services:
  # Brings the database up to date, and ends. The first time, it prints the admin's password.
  setup:
    <<: *exchange
    build:
      context: .
      args:
        BASE_IMAGE: ${BASE_IMAGE:-debian:trixie-slim}
    command: [setup]
    healthcheck: { disable: true }
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: [*exchange, *after-setup]
    command: [web, --host, 0.0.0.0]
    healthcheck:
      test: [CMD, python, -m, webui.launch.health, web]
      interval: 30s
      timeout: 10s
      start_period: 60s

  worker:
    <<: [*exchange, *after-setup]
    command: [worker]
    healthcheck:
      test: [CMD, python, -m, webui.launch.health, worker]
      interval: 30s
      timeout: 10s
      start_period: 60s

  postgres:
    # No later than the base image's pg_dump, which makes the backups.
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: exchange
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that sets up a new database listens only on its socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, exchange]
      interval: 5s
      retries: 20

  redis:
    image: redis:7
    restart: unless-stopped
    # It stores nothing. The worker times its frames by the `hz` beat.
    command: [redis-server, --save, "", --hz, "100"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

  proxy:
    image: caddy:2
    restart: unless-stopped
    ports: ["80:80", "443:443"]
    environment:
      DOMAIN: ${DOMAIN}
    volumes:
      - ./deploy/Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    healthcheck:
      test: [CMD, wget, --quiet, --output-document, /dev/null, "http://127.0.0.1:2019/config/"]
      interval: 30s
    depends_on: [web]

volumes:
  data:
  database:
  certificates:
