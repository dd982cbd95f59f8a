/* search.h: what `auto` does with any goal. Pure claims go to automation/; entailments are searched here. */
#ifndef TACTIC_AUTO_SEARCH_H
#define TACTIC_AUTO_SEARCH_H

#include "tactic/auto/open_distribution.h"
#include "tactic/wp/wp.h"

/* On failure the goal's first open leaf is what could not be proved, and prover_fail may have said why. */
bool search_proof(Prover *prover, Goal *goal, const Lemmas *lemmas);

/* The same on a small share of the budget, leaving the goal and the prover's failure as they were if it
 * fails. */
bool search_obligation(Prover *prover, Goal *goal, const Lemmas *lemmas);

/* A search under way. It is passed by value: each branch has its own. */
typedef struct Search {
  Prover *prover;
  const Lemmas *lemmas;
  Constants entered;
  size_t rounds;
  size_t guesses;    /* The moves that may well lead nowhere. */
  bool has_fallback; /* If this fails, a search further up tries again with all predicates unfolded. */
  OpenLaw *open_law; /* May be NULL. */
  bool *is_too_deep; /* Shared by all branches: any other way into an endless loop would go as deep. */
  bool *passed_specification; /* As in Execution. */
  bool is_about_assertions;   /* The first goal is, so a pure goal that it leads to may ask more than it. */
  bool is_obligation; /* A step leaves to its user what this fails on, so proofs rely on its staying as weak.
                       */
} Search;

enum { GUESS_LIMIT = 3 };

/* Counts a round. False once any branch has gone past the limit. */
bool search_descend(Search *search);

bool search_from(Search search, Goal *goal);

/* On every open leaf of a goal on which a move has been made. */
bool search_leaves(Search search, Goal *goal);

/* Substitutes equations, pure and sure, and simplifies the hypotheses and the conclusion. */
Goal *search_tidy(Search search, Goal *goal);

/* Closes the goal if its pure hypotheses plainly contradict each other. */
bool close_if_absurd(Search search, Goal *goal);

#endif
