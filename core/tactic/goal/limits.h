/* limits.h: the numbers that tune the tactics, by folder, each with its reason. "Work" is the budget's unit,
 * and a share of N is one Nth of a step's work. Lowering a limit can make a proof fail that checks today. */
#ifndef TACTIC_GOAL_LIMITS_H
#define TACTIC_GOAL_LIMITS_H

/* ---- goal, proof ---- */

enum {
  /* With less work left, even the smallest search is cut short, so a failure is blamed on the budget. */
  STARVED_SHARE = 250,
  SUGGESTION_SHARE = 40, /* For each step that is tried as a suggestion: many are, while the user waits. */
  SUGGESTION_TRIES = 30, /* Hypotheses of each kind, and lemmas, that are tried. */
  SUGGESTED_LEMMAS = 5,  /* More would bury the steps in a menu. */
};

/* ---- arith, simp, first_order, expectation ---- */

enum {
  /* The newest that the simplifier gives to arithmetic, which may split on each at every comparison. */
  DISEQUALITY_LIMIT = 24,
  /* Constructors, past which a call is unfolded one branch at a time. */
  WIDE_MATCH = 16,
  /* Unknowns, past which the simplex method cares for sparse rows more than for small solutions. */
  MANY_COLUMNS = 64,
};

enum {
  FEW_SPLITS = 16,          /* Of arithmetic within the simplifier, which asks about every comparison, */
  MANY_SPLITS = 600,        /* and elsewhere. */
  CUT_LIMIT = 40,           /* Branching on wholeness need not end. */
  GENERATION_LIMIT = 6,     /* Nor need facts about atoms, which bring in further atoms. */
  FACTOR_SPLIT_LIMIT = 3,   /* Each split on the sign of a factor triples the search for products. */
  POWER_DISTANCE_LIMIT = 4, /* Exponents this close are related step by step, with an atom for each step. */
  EXPONENT_LIMIT = 64,      /* The kernel multiplies no higher power out, */
  POWER_BASE_BYTES = 64,    /* and a solution is not worth checking on a longer base. */
  POWER_BYTES = 40000,      /* The numeral for a ratio of powers stays well below the limit on numbers. */
  QUICK_GROWTH = 40,        /* Products that a stage may add for the simplifier, */
  THOROUGH_GROWTH = 160,    /* and elsewhere: the simplex method is about cubic in them. */
  PRODUCT_ROUNDS = 3,       /* Each raises the degree. */
  PAIRED_BOUND_LIMIT = 14,  /* All pairs of this many bounds fit the growth. */
  BOUND_LENGTH_LIMIT = 300, /* In monomials. Clearing a denominator multiplies the length. */
  MODEST_EXPANSION = 400,   /* Monomials that a term may give, if it is multiplied out unasked, */
  MODEST_SIZE = 4000,       /* and its size. */

  SHAPE_DEPTH = 4,             /* could_match looks no deeper, so it is quick on any term. */
  CONDITION_DEPTH_LIMIT = 3,   /* Conditions of rewrite rules, met while proving such conditions. */
  REWRITE_CHAIN_LIMIT = 20000, /* Rewrites within results of rewrites, where one on an open term counts */
  OPEN_WEIGHT = 20,            /* this much: a long computation on closed terms is no loop. */
  SUSPECT_CHAIN = 200,         /* A chain this long gets the blame if the work runs out: */
  SUSPECT_COUNT = 32,          /* one of this many last rules. */
  BANNED_RULE_LIMIT = 16,      /* Simplifying starts again after each rule that is caught in a loop. */
  SMALL_COMPARISON = 60,       /* The simplifier tries products on one of at most this size. */
  STALE_ATOM_COUNT = 200,      /* With more, a new simplifier is quicker than what the old one remembers. */
  NORMALISING_PASSES = 12,     /* Hypotheses can simplify each other for ever. */

  INSTANCE_ROUNDS = 4,     /* Instances give new terms to match, without end. */
  INSTANCE_LIMIT = 240,    /* On one branch, */
  INSTANCES_OF_ONE = 40,   /* and of one theorem in a round, so that it cannot crowd the others out. */
  TRIGGER_LIMIT = 6,       /* Of one theorem. Further ones mostly find the same instances. */
  GUESSED_VALUE_LIMIT = 8, /* For a variable that no trigger finds. Several of those multiply. */
  LONG_CHAIN = 12,         /* Splitting more `else if`s than this one at a time takes too much work. */
  RANGE_LIMIT = 64,        /* Values of an integer, or remainders, that become a goal each; */
  OBLIGATION_MODULUS = 16, /* remainders in an obligation, which must stay as weak as it is. */

  LISTING_LIMIT = 256,    /* `Unif n` is summed value by value up to this n, which decides a closed goal. */
  MASS_LISTING_LIMIT = 3, /* Where masses are compared, each listed value is one more case. */
  OBLIGATION_OFFSET = 8,  /* In an exponent under `expect`, for an obligation, which must stay as weak. */
  TUPLE_LIMIT = 16,       /* Masses of a variable distribution. Each is an unknown for arithmetic. */
};

/* ---- separation, wp ---- */

enum {
  /* Hints that one search for a conjunct tries. Past it, they are taken to loop. */
  HINT_USE_LIMIT = 200,
  /* The same for the user's instances on one path. */
  INSTANCE_DEPTH_LIMIT = 500,
  /* Past this many conjuncts, framing gains by sorting the hypotheses first. */
  FEW_CONJUNCTS = 24,
  /* Case splits to open one predicate, which may match on several arguments at once. */
  SHAPE_SPLIT_LIMIT = 3,
  /* Steps for the arguments of a specification. One that takes longer is a program in its own right. */
  OPERAND_STEP_LIMIT = 32,
  /* Recursive calls that one run opens before it takes the program for endless. */
  OPENED_CALL_LIMIT = 2000,
  /* From this many statements on, delaying substitutions and setting hypotheses aside pays. Then: */
  LONG_SEQUENCE = 24,
  OPEN_BINDINGS = 12, /* the newest part of the environment, which every statement rebuilds; */
  KEPT_AT_HAND = 6,   /* the most recently used hypotheses, which are not set aside; */
  POINTER_DEPTH = 2,  /* and how far from a statement's own variables hypotheses are fetched. */
};

/* ---- conditioning, and the search for entailments ---- */

enum {
  /* Rounds on one path of a search. A loop with no bound would go on for ever. */
  SEARCH_DEPTH_LIMIT = 400,
  /* Guesses on one path. Each may double the work of a search that fails. */
  GUESS_PATH_LIMIT = 3,
  /* Past this many `else if`s in a program, carrying every denied condition along costs more than it gives.
   */
  LONG_PROGRAM_CHAIN = 16,
  /* For a side condition. A step may meet many, and leaves to its user those that this does not prove. */
  OBLIGATION_WORK = 2000000,
  /* After a failure the user is waiting. Of so many last theorems, a few are tried, each on a small share. */
  UNLISTED_CANDIDATES = 100,
  UNLISTED_TRIES = 3,
  UNLISTED_SHARE = 20,
  /* How many hypotheses away from a failed claim, by shared variables, one still bears on it. */
  RELEVANCE_ROUNDS = 4,
};

/* ---- The trace ---- */

enum {
  /* A few screens. Past it, the middle of a trace is left out. */
  TRACE_LINE_LIMIT = 200,
  /* Of a goal or a reason, and of the lemmas of one rule, so that each keeps to about one line. */
  TRACE_TEXT_BYTES = 100,
  TRACE_LEMMA_LIMIT = 8,
};

/* ---- The pure search ---- */

enum {
  SPLIT_DEPTH = 48,   /* Splits and other moves on one path. */
  BOLD_DEPTH = 3,     /* Those of them that could go on for ever. */
  BACKWARD_DEPTH = 3, /* Theorems that are applied backwards on one path. */
  SHOWN_FAILURES = 4, /* The search ends at this many failed goals, as no more are shown. */
  DRAW_CHOICES = 4,   /* Draws from one distribution that are tried as the partner of another. */
  /* Shares. A rule that runs out leaves enough to those after it. */
  PURE_SEARCH_SHARE = 5,
  TABLEAU_SHARE = 30,
  FACT_SHARE = 100,
  COSTLY_RULE_SHARE = 10,
  QUICK_SHARE = 500,
};

/* ---- vacuity, explain ---- */

/* Every statement is tested, so these are small. */
enum {
  STATEMENT_UNFOLDINGS = 3,
  STATEMENT_WORK = 4000000,
  SMALL_INSTANCE_WORK = 12000, /* To find values that satisfy the premises. */
  CONTRADICTION_WORK = 300000, /* To prove that there are none. */
};

#endif
