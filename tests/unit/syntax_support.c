#include "tests/unit/syntax_support.h"

#include "base/map.h"

#include <pthread.h>
#include <stdio.h>

const char SYNTAX_SAMPLE[] =
    "// A sample. /* not a block\n"
    "import \"other.amy\"\n"
    "/* outer /* def inner */ theorem */\n"
    "/// Trees.\n"
    "type tree 'a = Leaf | Node (tree 'a) 'a (forest 'a)\n"
    "and forest 'a = | Empty | More (tree 'a * int) (int -> bool)\n"
    "@simp def size (t : tree 'a) (m n : int) : int decreasing (m - n) =\n"
    "  match t, [m] with | Leaf, _ => 0 | Node l _ r, x :: _ => let (a, _) = (x, 0.5) in a ^ 2 end\n"
    "proof auto qed\n"
    "program step (a, _) () =\n"
    "  let (x, y) = !a in\n"
    "  if not x && y < -1 || flip then a := (fst x, ref $(1 + 2));\n"
    "  (rec go n => fun _ => go (n div 2)) (sample (1/3))\n"
    "axiom both (P : prop) : □ P ⊣⊢ (∀ μ₁ : int. ⌈μ₁ ≠ 0⌉ -∗ |==> P ∗ emp)\n"
    "lemma spec (n : int) (pos : 0 < n <= 9) :\n"
    "  { L |-> (n : int) } step L () { (K, (V : rv int)). cond k ~ Unif 3. K ~> Ber k \\/ wp 1 { emp } }\n"
    "proof\n"
    "  cases n = 1\n"
    "  - auto [spec]\n"
    "  - - wp as B\n"
    "      condition B\n"
    "        giving { K. K ~ Unif n }\n"
    "qed\n"
    "#eval step 1\n#compute 1 :: [] ++ [2]\n#check fun x => x\n#axioms spec\n";

int syntax_make_arena(void **state) {
  *state = test_calloc(1, sizeof(Arena));
  return 0;
}

int syntax_free_arena(void **state) {
  arena_release(*state);
  test_free(*state);
  return 0;
}

typedef struct Run {
  int (*tests)(void);
  int result;
} Run;

static void *run_all(void *context) {
  Run *run = context;
  run->result = run->tests();
  return NULL;
}

int syntax_run_on_large_stack(int (*tests)(void)) {
  Run run = {tests, 1};
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, BUDGET_STACK_BYTES);
  if (pthread_create(&thread, &attributes, run_all, &run) == 0) pthread_join(thread, NULL);
  pthread_attr_destroy(&attributes);
  return run.result;
}

Slice syntax_read_file(Arena *arena, const char *path) {
  TextBuilder text = {.arena = arena};
  FILE *file = fopen(path, "rb");
  assert_non_null(file);
  char block[BUFSIZ];
  while (file && !feof(file) && !ferror(file))
    text_append_bytes(&text, block, fread(block, 1, sizeof block, file));
  if (file) (void)fclose(file);
  return (Slice){text_built(&text), text.length};
}

const char *syntax_repeat(Arena *arena, const char *text, size_t count) {
  TextBuilder repeated = {.arena = arena};
  for (size_t i = 0; i < count; i++) text_append(&repeated, text);
  return text_built(&repeated);
}

const char *syntax_text_at(Arena *arena, Slice text, Span span) {
  assert_true(span.start <= span.end && span.end <= text.length);
  return text_from_bytes(arena, text.bytes + span.start, span.end - span.start);
}

const char *syntax_messages(Arena *arena, Slice text, const Diagnostics *diagnostics) {
  TextBuilder messages = {.arena = arena};
  for (size_t i = 0; i < diagnostics->count; i++) {
    const Diagnostic *item = &diagnostics->items[i];
    text_append_format(&messages, "%s%s at <%s>: %s", i > 0 ? "\n" : "", item->code,
                       syntax_text_at(arena, text, item->span), item->message);
  }
  return text_built(&messages);
}

void syntax_assert_mentions(const char *text, const char *part, const char *file, int line) {
  if (!strstr(text, part)) fail_msg("%s:%d: expected \"%s\" in \"%s\"", file, line, part, text);
}

size_t syntax_random(uint32_t *seed, size_t bound) {
  *seed += 1;
  return hash_mix(hash_mix(*seed, 1), *seed) % bound;
}
