#include "document/scope/result.h"

#include "syntax/character.h"

Source *source_create(const char *bytes, Outline outline) {
  Source *source = heap_alloc(sizeof(Source) + outline.length + 1);
  atomic_init(&source->references, 1);
  source->outline = outline;
  memcpy(source->bytes, bytes, outline.length);
  return source;
}

Source *source_hold(Source *source) {
  if (source) ref_count_add(&source->references);
  return source;
}

void source_release(Source *source) {
  if (source && ref_count_remove(&source->references)) free(source);
}

Span source_line_around(const Source *source, uint32_t offset) {
  Span line = {offset, offset};
  while (line.start > 0 && !byte_ends_line(source->bytes[line.start - 1])) line.start--;
  while (line.end < source->outline.length && !byte_ends_line(source->bytes[line.end])) line.end++;
  return line;
}

bool declaration_is_command(DeclarationKind kind) {
  return kind == DECLARATION_EVAL || kind == DECLARATION_COMPUTE || kind == DECLARATION_CHECK ||
         kind == DECLARATION_FIND || kind == DECLARATION_AXIOMS;
}

bool source_has_body(const Source *source) {
  return source->outline.has_obligation || declaration_is_command(source->outline.kind);
}

const Entity *header_claim(const Header *header) {
  const Entity *entity =
      header->binding_count > 0 ? header->bindings[header->binding_count - 1].entity : NULL;
  return entity && entity->promise ? entity : NULL;
}

static Slice before_proof(const Source *source) {
  return (Slice){source->bytes, source->outline.proof_start};
}

static Slice from_proof(const Source *source) {
  uint32_t start = source->outline.proof_start;
  return (Slice){source->bytes + start, source->outline.length - start};
}

static bool same_before_proof(const Source *left, const Source *right) {
  return (from_proof(left).length == 0) == (from_proof(right).length == 0) &&
         outline_same_header(before_proof(left), before_proof(right));
}

bool source_same_body(const Source *left, const Source *right) {
  return same_before_proof(left, right) && outline_same_proof(from_proof(left), from_proof(right));
}

bool source_same_header(const Source *left, const Source *right) {
  DeclarationKind kind = left->outline.kind;
  if (kind != right->outline.kind) return false;
  if (declaration_is_command(kind)) return true;
  return left->outline.has_obligation ? same_before_proof(left, right) : source_same_body(left, right);
}

Header *header_hold(Header *header) {
  if (header) ref_count_add(&header->references);
  return header;
}

/* Headers are freed from a list, since a chain of definitions can be longer than the stack is deep. */
static void let_go(Header *header, Header **to_free) {
  if (!header || !ref_count_remove(&header->references)) return;
  header->next_to_free = *to_free;
  *to_free = header;
}

static void free_findings(Findings findings, Header **to_free) {
  for (size_t i = 0; i < findings.lookup_count; i++)
    for (size_t j = 0; j < findings.lookups[i].answer_count; j++)
      let_go(findings.lookups[i].answers[j]->header, to_free);
  source_release(findings.source);
  arena_release(&findings.arena);
}

static void free_headers(Header *to_free) {
  while (to_free) {
    Header *header = to_free;
    to_free = header->next_to_free;
    free_findings(header->findings, &to_free);
  }
}

void header_release(Header *header) {
  Header *to_free = NULL;
  let_go(header, &to_free);
  free_headers(to_free);
}

void body_release(Body *body) {
  if (!body) return;
  Header *to_free = NULL;
  let_go(body->header, &to_free);
  free_findings(body->findings, &to_free);
  free_headers(to_free);
}
