" The goal window: terms as in a source file, among lines of prose that must not be read as code.
if exists('b:current_syntax')
  finish
endif

runtime! syntax/amaryllis.vim
syntax clear amaryllisProof amaryllisBlockComment
syntax match amaryllisProse /^[^ ⊢].*/
syntax match AmaryllisBar /[█-▏]\+$/

let b:current_syntax = 'amaryllis_goals'
