# docs/operators/README.md says how to start it.
name: runcards

x-runcards: &runcards
  build: {context: .., dockerfile: deploy/Dockerfile}
  env_file: /etc/runcards/runcards.env
  environment: &environment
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
    command:
      - sh
      - -c
      - >-
        sed 's/127.0.0.1:8000/${EDGE_NETWORK:-10.254.213}.3:8000/' /etc/runcards/nginx.conf
        > /etc/nginx/conf.d/default.conf && exec nginx -g 'daemon off;'
    networks:
      edge: {ipv4_address: "${EDGE_NETWORK:-10.254.213}.2"}
    volumes:
      - ./nginx.conf:/etc/runcards/nginx.conf:ro
      - /etc/runcards/tls:/etc/runcards/tls:ro
    restart: unless-stopped

  web:
    <<: *runcards
    command: runcards serve --workers 2 --port 8000 --host 0.0.0.0
    environment:
      <<: *environment
      RUNCARDS_PROXIES: ${EDGE_NETWORK:-10.254.213}.2
    networks:
      default: {}
      edge: {ipv4_address: "${EDGE_NETWORK:-10.254.213}.3"}
    stop_grace_period: 15s

  worker:
    <<: *runcards
    command: celery -A config worker --concurrency 2

  beat:
    <<: *runcards
    command: celery -A config beat

networks:
  # Only the proxy and the app. Their addresses are fixed, so either can restart and still be found and trusted.
  edge:
    ipam:
      config: [{subnet: "${EDGE_NETWORK:-10.254.213}.0/29"}]

volumes:
  home:
  postgres:
