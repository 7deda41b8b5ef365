# For `promtool test rules`: each alert fires on the sick daemon, and none on the sound ones.
rule_files: [../../config/alerts.yml]
evaluation_interval: 1m
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="morph-learner", instance="sick"}', values: 0x70}
      - {series: 'up{job="morph-learner", instance="sound"}', values: 1x70}
      - {series: 'morph_learner_snapshot_age_seconds{instance="sick"}', values: 0+60x70}
      - {series: 'morph_learner_journal_bytes{instance="sick"}', values: 100+100x70}
      - {series: 'morph_learner_snapshot_age_seconds{instance="idle"}', values: 0+60x70}
      - {series: 'morph_learner_journal_bytes{instance="idle"}', values: 0x70}
      - {series: 'morph_learner_task_failures_total{instance="sick", task="rescoring"}', values: 0x60 1x9}
      - {series: 'morph_learner_task_failures_total{instance="sound", task="rescoring"}', values: 0 1x69}
      - {series: 'morph_learner_utterances_total{instance="sick"}', values: 500x70}
      - {series: 'morph_learner_utterances_total{instance="sound"}', values: 0+1000x70}
      - {series: 'morph_learner_passed_over_total{instance="sick", reason="undecodable"}', values: 0+5x70}
      - {series: 'morph_learner_passed_over_total{instance="sound", reason="undecodable"}', values: 0+5x70}
      - {series: 'morph_learner_utterance_latency_seconds_bucket{instance="sick", le="1.0"}', values: 0+50x70}
      - {series: 'morph_learner_utterance_latency_seconds_bucket{instance="sick", le="5.0"}', values: 0+100x70}
      - {series: 'morph_learner_utterance_latency_seconds_bucket{instance="sick", le="+Inf"}', values: 0+100x70}
      - {series: 'morph_learner_utterance_latency_seconds_bucket{instance="sound", le="1.0"}', values: 0+100x70}
      - {series: 'morph_learner_utterance_latency_seconds_bucket{instance="sound", le="+Inf"}', values: 0+100x70}
      - {series: 'morph_learner_words{instance="sick"}', values: 1000x70}
      - {series: 'morph_learner_forgotten_words_total{instance="sick"}', values: 0+100x70}
      - {series: 'morph_learner_words{instance="sound"}', values: 1000x70}
      - {series: 'morph_learner_forgotten_words_total{instance="sound"}', values: 0+1x70}
    promql_expr_test:
      - expr: count by (alertname, instance) (ALERTS{alertstate="firing"})
        eval_time: 70m
        exp_samples:
          - {labels: '{alertname="MorphLearnerDown", instance="sick"}', value: 1}
          - {labels: '{alertname="MorphLearnerSnapshotOverdue", instance="sick"}', value: 1}
          - {labels: '{alertname="MorphLearnerTaskFailing", instance="sick"}', value: 1}
          - {labels: '{alertname="MorphLearnerNoInput", instance="sick"}', value: 1}
          - {labels: '{alertname="MorphLearnerInputPassedOver", instance="sick"}', value: 1}
          - {labels: '{alertname="MorphLearnerSlow", instance="sick"}', value: 1}
          - {labels: '{alertname="MorphLearnerForgetting", instance="sick"}', value: 1}
