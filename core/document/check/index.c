#include "document/check/index.h"

#include "elab/print/print.h"

typedef struct Indexer {
  DeclarationState *state;
  Tokens tokens;
  Index *index;
  Map own; /* The entities that the declaration declares. */
} Indexer;

Tokens index_tokens(Arena *arena, const Source *source, Aliases *aliases) {
  Tokens tokens = {0};
  Lexer lexer = lexer_start(source_text(source), 0);
  for (Token token = lexer_next(&lexer); token.kind != TOKEN_EOF; token = lexer_next(&lexer))
    if (!token_is_blank(token)) VECTOR_PUSH(arena, &tokens, token);
  join_qualified_names(source_text(source), aliases, &tokens, 0);
  return tokens;
}

uint32_t index_token_at(Tokens tokens, size_t offset) {
  size_t low = 0;
  for (size_t high = tokens.count; low < high;) {
    size_t middle = low + (high - low) / 2;
    if (tokens.items[middle].span.end <= offset)
      low = middle + 1;
    else
      high = middle;
  }
  return (uint32_t)low;
}

bool token_may_start_step(const Source *source, Tokens tokens, size_t index) {
  while (index > 0 && !tokens.items[index].starts_line && tokens.items[index - 1].kind == TOKEN_MINUS)
    index--;
  if (index == 0 || tokens.items[index].starts_line) return true;
  Token before = tokens.items[index - 1];
  return before.kind == TOKEN_PROOF || (before.span.end - before.span.start == 2 &&
                                        memcmp(source->bytes + before.span.start, "by", 2) == 0);
}

int bracket_direction(TokenKind kind) {
  switch (kind) {
  case TOKEN_LEFT_PAREN:
  case TOKEN_LEFT_BRACKET:
  case TOKEN_LEFT_BRACE:
  case TOKEN_LEFT_CEILING: return 1;
  case TOKEN_RIGHT_PAREN:
  case TOKEN_RIGHT_BRACKET:
  case TOKEN_RIGHT_BRACE:
  case TOKEN_RIGHT_CEILING: return -1;
  default: return 0;
  }
}

NameKind name_kind_of(const Entity *entity) {
  switch (entity->kind) {
  case ENTITY_TYPE: return NAME_TYPE;
  case ENTITY_PROGRAM: return NAME_PROGRAM;
  case ENTITY_CONSTANT:
    return entity->constant->kind == CONSTANT_CONSTRUCTOR ? NAME_CONSTRUCTOR : NAME_DEFINITION;
  default: return NAME_THEOREM;
  }
}

static bool is_bare_parameter(const Declaration *declaration, Span span) {
  for (size_t i = 0; i < declaration->members.count; i++) {
    const Nodes *parameters = &declaration->members.items[i].parameters;
    const Node *last = parameters->count ? parameters->items[parameters->count - 1] : NULL;
    if (last && last->kind != NODE_ASCRIPTION && last->span.start == span.start) return true;
  }
  return false;
}

/* The colon after the last parameters of a declaration starts its own type, and not theirs. */
static bool is_annotated(const Indexer *indexer, uint32_t binder) {
  const Token *tokens = indexer->tokens.items;
  size_t next = binder;
  while (next < indexer->tokens.count &&
         (tokens[next].kind == TOKEN_NAME || tokens[next].kind == TOKEN_UNDERSCORE))
    next++;
  return next > binder && next < indexer->tokens.count && tokens[next].kind == TOKEN_COLON &&
         !is_bare_parameter(indexer->state->declaration, tokens[next - 1].span);
}

/* Programs are untyped, so a hint of `val` says nothing. */
static const char *inferred_type(const Indexer *indexer, Mention mention, uint32_t token) {
  DeclarationState *state = indexer->state;
  if (mention.binder_kind != BINDER_IN_TERM || mention.binder.start != mention.span.start || !mention.term)
    return NULL;
  const Type *type = mention.term->type;
  if (type->has_unknown || known_type_is(&state->theory, type, KNOWN_TYPE_val) ||
      is_annotated(indexer, token))
    return NULL;
  return text_copy(&state->kept.arena, print_type(&state->theory, type));
}

static void add_mention(Indexer *indexer, Mention mention) {
  DeclarationState *state = indexer->state;
  if (mention.binder_kind == BINDER_NAMESAKE) {
    Arena *keep = &state->kept.arena;
    VECTOR_PUSH(keep, &indexer->index->namesakes, text_copy(keep, mention.term->name));
    return;
  }
  Occurrence occurrence = {.token = index_token_at(indexer->tokens, mention.span.start)};
  if (mention.entity) {
    occurrence.kind = name_kind_of(mention.entity);
    occurrence.is_own = map_get(&indexer->own, mention.entity, 0) != NULL;
  } else if (mention.binder_kind != BINDER_NONE) {
    occurrence.kind = mention.term ? NAME_VARIABLE : NAME_HYPOTHESIS;
    occurrence.binder = index_token_at(indexer->tokens, mention.binder.start);
    occurrence.is_made_up = mention.binder_kind == BINDER_MADE_UP;
    occurrence.is_random =
        mention.term && known_type_is(&state->theory, type_domain(mention.term->type), KNOWN_TYPE_outcome);
    occurrence.type = inferred_type(indexer, mention, occurrence.token);
  } else {
    return;
  }
  VECTOR_PUSH(&state->arena, &indexer->index->occurrences, occurrence);
}

static void build(void *context) {
  Indexer *indexer = context;
  DeclarationState *state = indexer->state;
  Arena *keep = &state->kept.arena;
  Index *index = indexer->index = ARENA_NEW(keep, Index);
  indexer->tokens = index_tokens(&state->arena, state->source, &state->recorder.scope.aliases);
  for (size_t i = 0; i < state->declared.count; i++)
    map_add(&state->arena, &indexer->own, state->declared.items[i].entity, 0);
  for (size_t i = 0; i < state->mentions.count; i++) add_mention(indexer, state->mentions.items[i]);
  index->occurrences.capacity = index->occurrences.count;
  index->occurrences.items =
      arena_copy(keep, index->occurrences.items, index->occurrences.count * sizeof(Occurrence));
  for (size_t i = 0; i < state->made_up_names.count; i++)
    VECTOR_PUSH(keep, &index->made_up_names, text_copy(keep, state->made_up_names.items[i]));
}

const Index *index_build(DeclarationState *state) {
  /* The entities of a declaration that failed have been freed. */
  if (!state->header && state->declared.count == 0) return NULL;
  Indexer indexer = {.state = state};
  const atomic_bool *cancelled = state->budget.cancelled;
  state->budget.cancelled = NULL; /* The result is kept, so it must be whole. */
  budget_refill(&state->budget);
  BudgetStop stop = budget_run(&state->budget, build, &indexer);
  state->budget.cancelled = cancelled;
  return stop == BUDGET_FINISHED ? indexer.index : NULL;
}
