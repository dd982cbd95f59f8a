#include "document/check/header_pass.h"

#include "document/check/declaration_state.h"

static bool elaborate(HeaderPass *pass, HeaderPassItem *item, const atomic_bool *cancelled) {
  if (pass->elaborated == pass->quota || atomic_load(cancelled)) return false;
  DeclarationState *state = declaration_state_create(pass->setting, item->source, false, cancelled);
  bool finished = declaration_state_run_header(state);
  if (finished) {
    header_release(item->header);
    item->header = declaration_state_take_header(state);
    pass->elaborated += item->header->binding_count > 0;
  }
  declaration_state_destroy(state);
  return finished;
}

void header_pass_run(HeaderPass *pass, const atomic_bool *cancelled) {
  Table *table = pass->setting.table =
      pass->patched ? table_patch(pass->patched, pass->window) : table_create();
  for (; pass->done < pass->count && !pass->needs_whole_table; pass->done++) {
    size_t place = pass->setting.place = pass->window.first + pass->done;
    HeaderPassItem *item = &pass->items[pass->done];
    bool is_right =
        pass->done < pass->trusted || (item->header && table_confirms(table, place, &item->header->findings));
    if (!is_right && !elaborate(pass, item, cancelled)) return;
    if (item->imported)
      table_import(table, place, item->header, item->imported, pass->setting.is_private_file);
    bool is_too_large = pass->patched && item->header->binding_count > TABLE_PATCH_LIMIT;
    if (!is_too_large) table_declare(table, place, item->header);
    pass->needs_whole_table = is_too_large || (pass->patched && table->clashes.count > 0);
  }
}

void header_pass_release(HeaderPass *pass) {
  for (size_t i = 0; i < pass->count; i++) {
    source_release(pass->items[i].source);
    header_release(pass->items[i].header);
    table_release(pass->items[i].imported);
  }
  free(pass->items);
  table_release(pass->setting.table);
  table_release(pass->patched);
}
