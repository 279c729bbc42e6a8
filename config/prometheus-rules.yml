# Example alerts. Name this file under rule_files in prometheus.yml, and call the scrape job "sismon".
groups:
  - name: sismon
    rules:
      - alert: SismonDown
        expr: up{job="sismon"} == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: Prometheus cannot reach the monitor.

      - alert: SismonDataStale
        expr: sismon_data_fresh == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: No epochs come from the receiver.

      - alert: SismonNotStoring
        expr: sismon_storage_ok == 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: The database or the raw archive takes no writes.

      - alert: SismonSatelliteFault
        expr: sismon_open_events{cause="satellite", kind!="status-change"} > 0
        labels:
          severity: critical
        annotations:
          summary: An open {{ $labels.kind }} event is put down to a satellite.

      - alert: SismonStationFault
        expr: sismon_open_events{cause="local", kind!="link-down"} > 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: The station has an open {{ $labels.kind }} event.

      - alert: SismonNothingJudged
        expr: max without (service) (sismon_judged_satellites{service!="receiver"}) == 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: No satellite is being judged, so a fault would go unseen.

      - alert: SismonGpsAvailabilityLow
        expr: sismon_availability_ratio{service="gps-l1", window="last30Days", basis="excludingLocal"} < 0.9916
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: GPS availability over 30 days is under 99.16%.

      - alert: SismonSecondsMissed
        expr: rate(sismon_service_seconds_total{class="missed"}[1h]) > 0.1
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: Over a tenth of the last hour of {{ $labels.service }} is missed.

      - alert: SismonWebhookStuck
        expr: sismon_webhook_waiting_posts > 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: Webhook {{ $labels.webhook }} takes no posts.

      - alert: SismonWebhookLosingPosts
        expr: increase(sismon_webhook_posts_total{outcome!="delivered"}[1h]) > 0
        labels:
          severity: warning
        annotations:
          summary: Posts to webhook {{ $labels.webhook }} were {{ $labels.outcome }}.
