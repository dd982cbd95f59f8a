#include "document/query/charts.h"

#include "eval/distribution.h"

enum { BAR_LIMIT = 12, LAW_LIMIT = 16 };

#define CHART_SHARE 0.002

static AmyChart work_out(ChartCache *cache, const Term *term) {
  Arena *arena = cache->theory->kernel->arena;
  Distribution distribution = distribution_of_term(cache->theory, term, CHART_SHARE);
  Masses shown = masses_likeliest(arena, distribution.outcomes, BAR_LIMIT);
  AmyBar *bars = ARENA_ARRAY(cache->keep, AmyBar, shown.count);
  const Number *rest = number_from_long(arena, 1);
  for (size_t i = 0; i < shown.count; i++) {
    Mass mass = shown.items[i];
    bars[i] = (AmyBar){text_copy(cache->keep, mass.text), text_copy(cache->keep, mass_text(arena, mass.mass)),
                       mass_weight(mass.mass)};
    rest = number_subtract(arena, rest, mass.mass);
  }
  return (AmyChart){NULL, shown.count, bars, text_copy(cache->keep, mass_text(arena, rest))};
}

AmyChart chart_of_distribution(ChartCache *cache, const Term *term) {
  Kernel *kernel = cache->theory->kernel;
  if (!term || term->newest != 0) return (AmyChart){0};
  for (size_t i = 0; i < cache->distributions.count; i++)
    if (term_equal(kernel, cache->distributions.items[i], term)) return cache->charts.items[i];
  if (cache->distributions.count == LAW_LIMIT) return (AmyChart){0};
  AmyChart chart = work_out(cache, term);
  VECTOR_PUSH(kernel->arena, &cache->distributions, term);
  VECTOR_PUSH(kernel->arena, &cache->charts, chart);
  return chart;
}

Charts charts_of_hypotheses(ChartCache *cache, PrintedHypotheses hypotheses) {
  Charts charts = {0};
  for (size_t i = 0; i < hypotheses.count; i++) {
    AmyChart chart = chart_of_distribution(cache, hypotheses.items[i].law);
    if (chart.bar_count == 0) continue;
    chart.label = text_copy(cache->keep, hypotheses.items[i].text);
    VECTOR_PUSH(cache->keep, &charts, chart);
  }
  return charts;
}
