# Two replicas, a shared cache and a proxy: `docker compose up --build`, then
# http://localhost:8080/uaa/. docs/hosting.md explains each setting.
services:
  app:
    build: .
    deploy:
      replicas: 2
    environment:
      UAA_PATH_PREFIX: /uaa
      UAA_REDIS_URL: redis://cache:6379/0
      UAA_WORKERS: "2"
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    mem_limit: 1g
    stop_grace_period: 25s
    restart: unless-stopped
    depends_on: [cache]
    logging: &bounded-logs
      driver: local

  cache:
    image: redis:7-alpine
    command: [redis-server, --save, "", --maxmemory, 256mb, --maxmemory-policy, allkeys-lru]
    read_only: true
    restart: unless-stopped
    logging: *bounded-logs

  proxy:
    image: nginx:1.28-alpine
    ports: ["8080:8080"]
    configs:
      - source: proxy
        target: /etc/nginx/conf.d/default.conf
    restart: unless-stopped
    depends_on: [app]
    logging: *bounded-logs

configs:
  proxy:
    content: |
      resolver 127.0.0.11 valid=10s;  # Docker's own, so that a restarted replica is found again
      upstream replicas {
        zone replicas 64k;
        server app:8050 resolve;
      }
      server {
        listen 8080;
        server_tokens off;
        absolute_redirect off;
        client_max_body_size 700k;
        location = / { return 302 /uaa/; }
        location /uaa/ {
          proxy_pass http://replicas;
          proxy_set_header Host $$http_host;
          # Every request is a pure computation, so another replica may safely repeat it.
          proxy_next_upstream error non_idempotent;
        }
      }
