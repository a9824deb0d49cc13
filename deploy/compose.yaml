# docs/deployment.md says how to start it.
name: runcards

x-runcards: &runcards
  build: {context: .., dockerfile: deploy/Dockerfile}
  env_file: /etc/runcards/runcards.env
  environment:
    DATABASE_URL: postgres://runcards:${POSTGRES_PASSWORD:?Set it in deploy/.env}@postgres:5432/runcards
    REDIS_URL: redis://redis:6379/0
  volumes: [home:/var/lib/runcards]
  init: true
  restart: unless-stopped
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_started}

services:
  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: runcards
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes: [postgres:/var/lib/postgresql/data]
    healthcheck: {test: pg_isready -h 127.0.0.1 -U runcards, interval: 2s, retries: 30}
    restart: unless-stopped

  redis:
    image: redis:7
    # Its queue need not be saved: all work is on record in PostgreSQL.
    command: redis-server --save ""
    restart: unless-stopped

  migrate:
    <<: *runcards
    command: runcards migrate
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  proxy:
    image: nginx:stable
    ports: ["80:80", "443:443"]
    volumes:
      - ./nginx.conf:/etc/nginx/conf.d/default.conf:ro
      - /etc/runcards/tls:/etc/runcards/tls:ro
    restart: unless-stopped

  web:
    <<: *runcards
    command: runcards serve --workers 2 --port 8000
    # It shares the proxy's loopback, so nothing else can reach it without TLS.
    network_mode: service:proxy
    stop_grace_period: 15s

  worker:
    <<: *runcards
    command: celery -A config worker --concurrency 2

  beat:
    <<: *runcards
    command: celery -A config beat

volumes:
  home:
  postgres:
