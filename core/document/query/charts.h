/* charts.h: the closed distributions of goals, as bars. Every move of the cursor asks for them, so each gets
 * little work, and one answer works out only a few. */
#ifndef DOCUMENT_QUERY_CHARTS_H
#define DOCUMENT_QUERY_CHARTS_H

#include "amaryllis.h"
#include "tactic/proof/proof.h"

typedef VECTOR(AmyChart) Charts;

/* Serves one answer. Start one with `{.theory, .keep}`. */
typedef struct ChartCache {
  Theory *theory;
  Arena *keep;         /* Holds the charts. */
  Terms distributions; /* Those that were worked out, */
  Charts charts;       /* and what came of each. */
} ChartCache;

/* Without a label. Without bars either, if `term` is NULL, has a variable or takes too long. */
AmyChart chart_of_distribution(ChartCache *cache, const Term *term);

Charts charts_of_hypotheses(ChartCache *cache, PrintedHypotheses hypotheses);

#endif
