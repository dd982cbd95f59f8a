#include "tactic/automation/automation.h"
#pragma GCC diagnostic ignored "-Wunused-parameter"
const Theorem *prove_quickly(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Term *claim) { return NULL; }
bool prove_pure(Prover *prover, Goal *goal, const Lemmas *lemmas) { return false; }
