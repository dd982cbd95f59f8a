#include "document/batch/library_write.h"

#include "document/report/theorem_status.h"
#include "document/workspace/update.h"
#include "elab/known/inductive.h"
#include "elab/known/opaque.h"

typedef struct Writing {
  AmyDocument *prelude;
  Kernel kernel;
  ImageWriter *writer;
  ImageWords words;
} Writing;

AmyDocument *const *library_documents(AmyWorkspace *workspace, size_t *count) {
  workspace_update(workspace);
  *count = workspace->documents.count;
  return workspace->documents.items;
}

const char *library_document_path(const AmyDocument *document) {
  return document->file.path;
}

/* From the prelude's folder, so that the image does not depend on where it was built. Only a file that is
 * not under that folder goes by its last name alone. */
static const char *file_name(const AmyDocument *prelude, const AmyDocument *document) {
  size_t folder_length = (size_t)(strrchr(prelude->file.path, '/') + 1 - prelude->file.path);
  bool is_under = strncmp(document->file.path, prelude->file.path, folder_length) == 0;
  return is_under ? document->file.path + folder_length : strrchr(document->file.path, '/') + 1;
}

LibraryFile library_file_of(const AmyDocument *prelude, const AmyDocument *document) {
  return (LibraryFile){file_name(prelude, document), document_text(document).bytes};
}

static bool is_marked_abstract(const Unit *unit) {
  Lexer lexer = lexer_start(source_text(unit->source), 0);
  for (Span span; (span = lexer_next_code(&lexer).span).start < unit->source->outline.keyword_span.start;)
    if (text_starts_with(unit->source->bytes + span.start, "@abstract")) return true;
  return false;
}

/* An abstract name proves nothing false, but it can make a theorem say nothing. */
static const char *objection_to(const Unit *unit) {
  if (unit->kind == DECLARATION_AXIOM) return "the library has no axioms; prove this as a theorem";
  return is_marked_abstract(unit) ? "the library has nothing abstract; define this, and mark it `@opaque`"
                                  : NULL;
}

const AmyDiagnostic *library_objections(Arena *arena, AmyDocument *document, size_t *count) {
  VECTOR(AmyDiagnostic) found = {0};
  if (!document->scope.is_library)
    VECTOR_PUSH(
        arena, &found,
        (AmyDiagnostic){{0, 0}, AMY_ERROR, "library", "a file of the library starts with `#library`"});
  for (size_t i = 0; i < document->units.count; i++) {
    const Unit *unit = document->units.items[i];
    const char *objection = objection_to(unit);
    if (!objection) continue;
    AmyRange range = unit_range(unit, unit->source, unit->source->outline.keyword_span);
    VECTOR_PUSH(arena, &found, (AmyDiagnostic){range, AMY_ERROR, "library", objection});
  }
  *count = found.count;
  return found.items;
}

bool library_has_name(AmyDocument *prelude, bool is_type, const char *name) {
  return table_ask(prelude->scope.table, SIZE_MAX, is_type ? LOOKUP_TYPE : LOOKUP_TERM, name).count > 0;
}

static ImageWriter *start_writer(Writing *writing) {
  AmyWorkspace *workspace = writing->prelude->workspace;
  VECTOR(Standing) claims = {0};
  for (size_t i = 0; i < workspace->documents.count; i++) {
    const AmyDocument *document = workspace->documents.items[i];
    if (document->schedule.is_busy || !document->scope.is_library) return NULL;
    StatusTable statuses = {.arena = writing->kernel.arena};
    for (size_t j = 0; j < document->units.count; j++)
      status_table_want_unit(&statuses, document->units.items[j]);
    status_table_judge(&statuses, document);
    for (size_t j = 0; j < document->units.count; j++) {
      const TheoremStatus *theorem = status_of_unit(&statuses, document->units.items[j]);
      if (!theorem) continue;
      if (!theorem->standing.promise) return NULL;
      VECTOR_PUSH(writing->kernel.arena, &claims, theorem->standing);
    }
  }
  return image_start(&writing->kernel, claims.count, claims.items);
}

static ImagePlace write_parameters(ImageWriter *writer, const Entity *entity) {
  if (entity->parameter_count == 0) return 0;
  ImagePlace place = image_reserve(writer, entity->parameter_count * sizeof(Parameter));
  for (size_t i = 0; i < entity->parameter_count; i++) {
    ImagePlace parameter = place + i * sizeof(Parameter);
    IMAGE_LINK(writer, parameter, Parameter, name, image_text(writer, entity->parameters[i].name));
    IMAGE_COPY(writer, parameter, Parameter, is_hypothesis, &entity->parameters[i]);
  }
  return place;
}

static void write_entity(ImageWriter *writer, Kernel *kernel, ImagePlace place, const Entity *entity) {
  IMAGE_COPY(writer, place, Entity, kind, entity);
  IMAGE_COPY(writer, place, Entity, parameter_count, entity);
  IMAGE_COPY(writer, place, Entity, is_internal, entity);
  IMAGE_LINK(writer, place, Entity, name, image_text(writer, entity->name));
  IMAGE_LINK(writer, place, Entity, former, image_former(writer, entity->former));
  IMAGE_LINK(writer, place, Entity, expansion, image_type(writer, entity->expansion));
  IMAGE_LINK(writer, place, Entity, constant, image_constant(writer, entity->constant));
  IMAGE_LINK(writer, place, Entity, theorem, image_theorem(writer, entity_theorem(kernel, entity)));
  IMAGE_LINK(writer, place, Entity, parameters, write_parameters(writer, entity));
  for (size_t i = 0; i < HINT_KEY_LIMIT; i++)
    IMAGE_LINK(writer, place + i * sizeof(const char *), Entity, hint_keys,
               image_text(writer, entity->hint_keys[i]));
}

/* The body of a connective is private, and so stays out of the image with all that it mentions. */
static bool has_public_definition(const Writing *writing, const Constant *constant) {
  Arena *arena = writing->kernel.arena;
  return constant && constant->definition &&
         (library_has_name(writing->prelude, false, defining_theorem_name(arena, constant)) ||
          library_has_name(writing->prelude, false, principle_name(arena, constant)));
}

static void write_name(Writing *writing, ImagePlace place, const AmyDocument *document, const Unit *unit,
                       const Binding *binding) {
  ImageWriter *writer = writing->writer;
  size_t offset = unit_range(unit, unit->header->findings.source, binding->span).start;
  AmyPosition position = amy_position_of(document, offset, AMY_CODE_POINTS);
  LibraryName name = {.line = (uint32_t)position.line, .column = (uint32_t)position.column};
  const char *doc_comment = outline_doc_comment(writing->kernel.arena, source_text(unit->source));
  write_entity(writer, &writing->kernel, place + offsetof(LibraryName, entity), binding->entity);
  if (has_public_definition(writing, binding->entity->constant))
    image_definition(writer, binding->entity->constant);
  IMAGE_COPY(writer, place, LibraryName, line, &name);
  IMAGE_COPY(writer, place, LibraryName, column, &name);
  IMAGE_LINK(writer, place, LibraryName, doc_comment, image_text(writer, doc_comment));
  IMAGE_LINK(writer, place, LibraryName, file, image_text(writer, file_name(writing->prelude, document)));
}

typedef struct Home {
  const AmyDocument *document;
  const Unit *unit;
} Home;

static Map find_homes(Arena *arena, const Documents *documents) {
  Map homes = {0};
  for (size_t i = 0; i < documents->count; i++)
    for (size_t j = 0; j < documents->items[i]->units.count; j++) {
      Home home = {documents->items[i], documents->items[i]->units.items[j]};
      map_put(arena, &homes, home.unit->header, 0, arena_copy(arena, &home, sizeof home));
    }
  return homes;
}

static void write_library(void *context) {
  Writing *writing = context;
  ImageWriter *writer = writing->writer = start_writer(writing);
  if (!writer) return;
  const Table *table = writing->prelude->scope.table;
  Map homes = find_homes(writing->kernel.arena, &writing->prelude->workspace->documents);
  LibraryIndex index = {.count = table->bindings.count};
  ImagePlace root = image_reserve(writer, sizeof index);
  ImagePlace names = image_reserve(writer, index.count * sizeof(LibraryName));
  IMAGE_COPY(writer, root, LibraryIndex, count, &index);
  IMAGE_LINK(writer, root, LibraryIndex, names, names);
  for (size_t i = 0; i < index.count; i++) {
    const Binding *binding = table->bindings.items[i];
    const Home *home = map_get(&homes, binding->header, 0);
    if (!binding->entity) return;
    write_name(writing, names + i * sizeof(LibraryName), home->document, home->unit, binding);
  }
  writing->words = image_finish(writer, root);
}

ImageWords library_write(Arena *arena, AmyDocument *prelude) {
  workspace_update(prelude->workspace);
  Budget budget = budget_make(prelude->workspace->budget_factor, NULL);
  Writing writing = {.prelude = prelude,
                     .kernel = {.arena = arena, .basis = prelude->workspace->library.basis}};
  arena->budget = &budget;
  budget_run(&budget, write_library, &writing);
  arena->budget = NULL;
  return writing.words;
}
