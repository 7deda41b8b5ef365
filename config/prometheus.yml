# Scrapes `morph-learner learn --listen 9464`. Use it as it is, or copy the job into your own file:
#   prometheus --config.file=config/prometheus.yml --web.listen-address=127.0.0.1:9090
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  # The alert rules know the job by this name.
  - job_name: morph-learner
    static_configs:
      # An address, or the name given to --listen: the daemon refuses other Host headers.
      - targets: ["127.0.0.1:9464"]
