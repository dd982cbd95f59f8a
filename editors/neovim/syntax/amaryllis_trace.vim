" The trace of a step: goals as in a source file, among rules and prose that must not be read as code.
if exists('b:current_syntax')
  finish
endif

runtime! syntax/amaryllis.vim
syntax clear amaryllisProof amaryllisBlockComment
syntax match amaryllisTactic /^ *\zs\l\k*/
syntax match amaryllisTraceFailure /^ *\zsgave up at/
syntax match amaryllisComment /  (undone.*/
syntax region amaryllisProse start=/^The step / end=/\%$/ contains=amaryllisTraceRule
syntax match amaryllisTraceRule /^  \zs\l\k*\ze: / contained

syntax sync fromstart

highlight default link amaryllisTraceRule amaryllisTactic
highlight default link amaryllisTraceFailure DiagnosticError

let b:current_syntax = 'amaryllis_trace'
