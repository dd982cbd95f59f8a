#include "document/charts.h"

#include "eval/distribution.h"

enum { BAR_LIMIT = 12, LAW_LIMIT = 16 };

#define LAW_SHARE 0.002

static AmyChart work_out(Charter *charter, const Term *law) {
  Arena *arena = charter->theory->kernel->arena;
  Distribution distribution = distribution_of_term(charter->theory, law, LAW_SHARE);
  Masses shown = masses_likeliest(arena, distribution.outcomes, BAR_LIMIT);
  AmyBar *bars = ARENA_ARRAY(charter->keep, AmyBar, shown.count);
  const Number *rest = number_from_long(arena, 1);
  for (size_t i = 0; i < shown.count; i++) {
    Mass mass = shown.items[i];
    bars[i] = (AmyBar){text_copy(charter->keep, mass.text),
                       text_copy(charter->keep, mass_text(arena, mass.mass)), mass_weight(mass.mass)};
    rest = number_subtract(arena, rest, mass.mass);
  }
  return (AmyChart){NULL, shown.count, bars, text_copy(charter->keep, mass_text(arena, rest))};
}

AmyChart chart_of_law(Charter *charter, const Term *law) {
  Kernel *kernel = charter->theory->kernel;
  if (!law || law->newest != 0) return (AmyChart){0};
  for (size_t i = 0; i < charter->laws.count; i++)
    if (term_equal(kernel, charter->laws.items[i], law)) return charter->charts.items[i];
  if (charter->laws.count == LAW_LIMIT) return (AmyChart){0};
  AmyChart chart = work_out(charter, law);
  VECTOR_PUSH(kernel->arena, &charter->laws, law);
  VECTOR_PUSH(kernel->arena, &charter->charts, chart);
  return chart;
}

Charts charts_of_hypotheses(Charter *charter, HypothesisViews hypotheses) {
  Charts charts = {0};
  for (size_t i = 0; i < hypotheses.count; i++) {
    AmyChart chart = chart_of_law(charter, hypotheses.items[i].law);
    if (chart.bar_count == 0) continue;
    chart.label = text_copy(charter->keep, hypotheses.items[i].text);
    VECTOR_PUSH(charter->keep, &charts, chart);
  }
  return charts;
}
