/* After any edits, with jobs and queries in any order between them, results equal a fresh workspace's. */
#include "tests/unit/workspace_fixture.h"

#include <stdlib.h>

enum { FILE_COUNT = 3, JOB_LIMIT = 4, ROUNDS = 40, MOVES_PER_ROUND = 12, STANDARD_SEEDS = 12 };

static const char *const NAMES[FILE_COUNT] = {"a.amy", "b.amy", "c.amy"};

/* clang-format off */
static const char *const TEXTS[FILE_COUNT] = {
    "/// A type.\ntype t = A | B t\ndef f (n : int) : int = n + 1\n@simp axiom x : f 0 = 1\n"
    THEOREM("a", "exact h")
    "@opaque def cost : int = 3\ntype size := int\ndef half : real = 1 / 2 ^ 1\n"
    "@inductive def low : int -> bool = | start : low 0\n"
    "def any : int = choose (fun k => 0 < k)\n@simp axiom hint : any = 1\n",

    "import \"a.amy\"\ndef g : int = f 1\n"
    THEOREM("b", "exact a")
    "theorem e : g = 2\nproof\n  auto\nqed\n#check B A\n"
    "type amount := size\ndef whole : real = half + half\n"
    "import \"a.amy\" as A\ndef twin : int = A.f 1\n" THEOREM("q", "exact A.a"),

    "// A title.\nimport \"b.amy\"\n"
    THEOREM("c", "exact b")
    THEOREM("d", "sorry")
    "#axioms c\n#compute g\n"
    "theorem folded : cost = 3\nproof auto qed\n"
    "theorem gap (n : amount) (h : 2 < n) : 3 <= n\nproof arith qed\n"
    "theorem lowest (n : int) (h : low n) : n = 0\nproof\n  cases h\n  auto\nqed\n"
    "theorem same : whole = whole\nproof auto qed\n"
    "theorem between (n : int) (h : f 0 < n) (k : n < 3) : 0 < n\nproof auto qed\n"
    "theorem hinted (n : int) (h : any < n) (k : n < 2) : 7 < n\nproof sorry qed\n"
    "import \"b.amy\" as A\n#check twin = A.g\ntheorem shown : twin = A.f 0\nproof\n  unfold twin\nqed\n",
};

/* These leave a file well formed, so that long chains of results stay in play. */
static const char *const SWAPS[][2] = {
    {"f 1", "f 0"}, {"exact h", "sorry"}, {"@simp axiom", "axiom"}, {"theorem a ", "theorem z "},
    {"(h : p) : p", "(h : p) : (p)"}, {"def f ", "def ff "}, {"theorem d ", "theorem c "}, {"| B t", "| B t | C"},
    {"as A", "as Z"}, {"A.f", "A. f"}, {"a.amy\"\ndef g", "a.amy\" as Y\ndef g"},
};

/* Each of these in a.amy changes what is said of c.amy. */
static const char *const FAR_SWAPS[][2] = {
    {"n + 1", "n + 2"}, {"@opaque def cost", "@simp def cost"}, {"size := int", "size := real"},
    {"start : low 0", "start : low 0 | next : low 1"}, {"1 / 2 ^ 1", "2 ^ (-1)"}, {"/ 2 ^ 1", "// 2 ^ 1"},
    {"any = 1", "any = 0"},
};

static const char *const FRAGMENTS[] = {
    " ", "\n", "\r\n", "// note\n", "/// doc\n", "/* ∗ */", "/*", "*/", "\"", "(", "1", "p", "@simp ", "proof\n",
    "@opaque ", "@inductive ", "type size := bool\n", "def Ber : int = 1\n", " // 2",
    "qed\n", "  sorry\n", "  - ", "def ", "theorem ", "#library\n", "#axioms b\n", "#eval 1\n", "\xFF",
    "import \"a.amy\"\n", "import \"c.amy\"\n", "def f (n : int) : int = 2\n", "def g : bool = true\n",
    THEOREM("a", "sorry"), THEOREM("n", "exact c"), THEOREM("b", "exact n"),
    "@simp axiom y : f 1 = 3\n", "def h : int = g + f 2\n", "theorem k : h = 5\nproof\n  auto\nqed\n", "#find f\n",
    " as A", "A.", "import \"a.amy\" as A\n", "#check A.f\n",
};
/* clang-format on */

/* A theorem as a caller knows it who only ever hears of changes. */
typedef struct Heard {
  const char *name;
  AmyPosition position;
  AmyStatus status;
  bool has_warning;
} Heard;

typedef VECTOR(Heard) Hearsay;

typedef struct Game {
  Hearsay hearsay[FILE_COUNT];
  Fixture *fixture;
  uint64_t seed;
  AmyDocument *documents[FILE_COUNT]; /* NULL while closed. */
  AmyJob *jobs[JOB_LIMIT];
  size_t open_queries;
} Game;

static size_t roll(Game *game, size_t bound) {
  return fixture_random(&game->seed, bound);
}

static size_t any_offset(Game *game, const AmyDocument *document) {
  size_t length = 0;
  const char *text = amy_document_text(document, &length);
  size_t offset = roll(game, length + 1);
  if (roll(game, 3) > 0)
    while (offset > 0 && text[offset - 1] != '\n') offset--;
  return offset;
}

static void swap_words(AmyDocument *document, const char *const pair[2]) {
  size_t length = 0;
  size_t side = strstr(amy_document_text(document, &length), pair[1]) != NULL;
  if (strstr(amy_document_text(document, &length), pair[side]))
    fixture_replace(document, pair[side], pair[1 - side]);
}

static void edit(Game *game, size_t file) {
  AmyDocument *document = game->documents[file];
  size_t start = any_offset(game, document);
  const char *fragment = FRAGMENTS[roll(game, ARRAY_LENGTH(FRAGMENTS))];
  switch (roll(game, 7)) {
  case 5: swap_words(document, SWAPS[roll(game, ARRAY_LENGTH(SWAPS))]); break;
  case 6: swap_words(document, FAR_SWAPS[roll(game, ARRAY_LENGTH(FAR_SWAPS))]); break;
  case 0: amy_document_edit(document, 0, SIZE_MAX, TEXTS[file], strlen(TEXTS[file])); break;
  case 1: amy_document_edit(document, start, start + roll(game, 30), "", 0); break;
  default: amy_document_edit(document, start, start, fragment, strlen(fragment));
  }
}

static void save_and_close(Game *game, size_t file) {
  size_t length = 0;
  if (roll(game, 2))
    fixture_write(game->fixture, NAMES[file], amy_document_text(game->documents[file], &length));
  amy_document_close(game->documents[file]);
  game->documents[file] = NULL;
  game->hearsay[file] = (Hearsay){0};
}

/* A job may be run early or late, or not at all. */
static void advance_job(Game *game, AmyJob **job) {
  if (*job) {
    if (roll(game, 4) > 0) amy_job_run(*job);
    amy_job_finish(*job);
  }
  *job = amy_job_take(game->fixture->workspace, roll(game, 5) == 0);
  if (*job && roll(game, 2)) amy_job_run(*job);
}

static Heard hear(Game *game, const AmyDocument *document, const AmyTheorem *theorem) {
  return (Heard){text_copy(&game->fixture->arena, theorem->name),
                 amy_position_of(document, theorem->range.start, AMY_UTF16), theorem->status,
                 theorem->has_warning};
}

static Hearsay apply_changes(Game *game, AmyDocument *document, Hearsay old) {
  AmyTheoremChanges changes = amy_theorem_changes(document);
  Hearsay now = {0};
  assert_true(changes.start <= old.count && changes.removed <= old.count - changes.start);
  for (size_t i = 0; i < changes.start && i < old.count; i++)
    VECTOR_PUSH(&game->fixture->arena, &now, old.items[i]);
  for (size_t i = 0; i < changes.count; i++)
    VECTOR_PUSH(&game->fixture->arena, &now, hear(game, document, &changes.theorems[i]));
  for (size_t i = changes.start + changes.removed; i < old.count; i++) {
    old.items[i].position.line += (size_t)changes.line_shift;
    VECTOR_PUSH(&game->fixture->arena, &now, old.items[i]);
  }
  for (size_t i = 0; i < changes.status_count && changes.statuses[i].index < now.count; i++) {
    now.items[changes.statuses[i].index].status = changes.statuses[i].status;
    now.items[changes.statuses[i].index].has_warning = changes.statuses[i].has_warning;
  }
  return now;
}

static void changes_add_up_to_the_list(Game *game, size_t file) {
  AmyDocument *document = game->documents[file];
  Hearsay hearsay = game->hearsay[file] = apply_changes(game, document, game->hearsay[file]);
  size_t count = 0;
  const AmyTheorem *theorems = amy_theorems(document, &count);
  assert_int_equal(hearsay.count, count);
  for (size_t i = 0; i < hearsay.count; i++) {
    Heard expected = hear(game, document, &theorems[i]);
    assert_string_equal(hearsay.items[i].name, expected.name);
    assert_int_equal(hearsay.items[i].status, expected.status);
    assert_int_equal(hearsay.items[i].has_warning, expected.has_warning);
    assert_memory_equal(&hearsay.items[i].position, &expected.position, sizeof(AmyPosition));
  }
}

static void read_results(Game *game) {
  for (size_t i = 0; i < FILE_COUNT; i++)
    if (game->documents[i] && roll(game, 2)) changes_add_up_to_the_list(game, i);
  size_t count = 0;
  for (AmyDocument *document; (document = amy_next_changed(game->fixture->workspace));) {
    size_t length = 0;
    amy_document_text(document, &length);
    amy_theorems(document, &count);
    amy_processing(document, &count);
    assert_int_equal(count == 0, amy_is_settled(document));
    const AmyDiagnostic *items = amy_diagnostics(document, &count);
    for (size_t i = 0; i < count; i++)
      assert_true(items[i].range.start <= items[i].range.end && items[i].range.end <= length &&
                  *items[i].message);
  }
  while (amy_next_answer(game->fixture->workspace)) game->open_queries--;
}

static void make_move(Game *game) {
  size_t file = roll(game, FILE_COUNT);
  AmyDocument *document = game->documents[file];
  size_t move = roll(game, 20);
  if (!document && move < 10) {
    game->documents[file] = fixture_open(game->fixture, NAMES[file], TEXTS[file]);
  } else if (document && move < 4) {
    edit(game, file);
  } else if (document && move == 4) {
    save_and_close(game, file);
  } else if (document && move < 8) {
    amy_ask(document, move % 2 ? AMY_ASK_GOALS : AMY_ASK_HOVER, any_offset(game, document), NULL);
    game->open_queries++;
  } else if (move < 10) {
    read_results(game);
  } else {
    advance_job(game, &game->jobs[roll(game, JOB_LIMIT)]);
  }
}

static void settle(Game *game) {
  for (size_t i = 0; i < JOB_LIMIT; i++) {
    if (game->jobs[i]) amy_job_finish(game->jobs[i]);
    game->jobs[i] = NULL;
  }
  amy_check_all(game->fixture->workspace);
  read_results(game);
  assert_int_equal(game->open_queries, 0);
}

static void compare_document(Game *game, AmyDocument *document, Fixture *fresh, AmyDocument *twin) {
  assert_string_equal(fixture_diagnostics(game->fixture, document), fixture_diagnostics(fresh, twin));
  assert_string_equal(fixture_statuses(game->fixture, document), fixture_statuses(fresh, twin));
  for (AmyQuestion question = AMY_ASK_GOALS; question <= AMY_ASK_HOVER; question++) {
    size_t offset = any_offset(game, document) + roll(game, 10);
    assert_string_equal(fixture_ask(game->fixture, document, question, offset),
                        fixture_ask(fresh, twin, question, offset));
  }
}

static void compare_with_fresh(Game *game) {
  Fixture fresh = {.workspace = amy_workspace_create(1), .folder = game->fixture->folder};
  AmyDocument *twins[FILE_COUNT] = {0};
  size_t length = 0;
  for (size_t i = FILE_COUNT; i-- > 0;)
    if (game->documents[i])
      twins[i] = fixture_open(&fresh, NAMES[i], amy_document_text(game->documents[i], &length));
  for (size_t i = 0; i < FILE_COUNT; i++)
    if (twins[i]) compare_document(game, game->documents[i], &fresh, twins[i]);
  amy_workspace_destroy(fresh.workspace);
  arena_release(&fresh.arena);
}

static void play(Fixture *fixture, uint64_t seed) {
  Game game = {.fixture = fixture, .seed = seed};
  for (size_t i = 0; i < FILE_COUNT; i++) fixture_write(fixture, NAMES[i], TEXTS[i]);
  for (size_t round = 0; round < ROUNDS; round++) {
    for (size_t moves = 1 + roll(&game, (size_t)2 * MOVES_PER_ROUND); moves > 0; moves--) make_move(&game);
    settle(&game);
    compare_with_fresh(&game);
  }
  for (size_t i = 0; i < FILE_COUNT; i++)
    if (game.documents[i]) amy_document_close(game.documents[i]);
}

/* AMY_SEEDS=1000 searches for longer. */
static void random_edits_equal_a_fresh_workspace(void **state) {
  const char *wanted = getenv("AMY_SEEDS");
  uint64_t seeds = wanted ? strtoull(wanted, NULL, 10) : STANDARD_SEEDS;
  for (uint64_t seed = 0; seed < seeds; seed++) play(*state, seed);
}

static void an_edit_reaches_the_importers_of_its_importers(void **state) {
  Game game = {.fixture = *state};
  for (size_t i = 0; i < FILE_COUNT; i++) fixture_write(game.fixture, NAMES[i], TEXTS[i]);
  AmyDocument *edited = game.documents[0] = fixture_open(game.fixture, NAMES[0], TEXTS[0]);
  AmyDocument *user = game.documents[2] = fixture_open(game.fixture, NAMES[2], TEXTS[2]);
  const char *first = fixture_diagnostics(game.fixture, user);
  for (size_t i = 0; i < ARRAY_LENGTH(FAR_SWAPS); i++) {
    swap_words(edited, FAR_SWAPS[i]);
    assert_string_not_equal(fixture_diagnostics(game.fixture, user), first);
    changes_add_up_to_the_list(&game, 2);
    compare_with_fresh(&game);
    swap_words(edited, FAR_SWAPS[i]);
    assert_string_equal(fixture_diagnostics(game.fixture, user), first);
    changes_add_up_to_the_list(&game, 2);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {FIXTURE_TEST(random_edits_equal_a_fresh_workspace),
                                     FIXTURE_TEST(an_edit_reaches_the_importers_of_its_importers)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
