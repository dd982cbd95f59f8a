" Highlighting for Amaryllis. In Vim script, because hovers load it with `:syntax include`.
if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,192-255,'

syntax keyword amaryllisDeclaration import type and
syntax keyword amaryllisDeclaration program def theorem lemma axiom nextgroup=amaryllisName skipwhite
syntax keyword amaryllisKeyword let in fun rec if then else match with end decreasing
syntax keyword amaryllisLogic forall exists cond sure box frameable emp wp
syntax keyword amaryllisPrimitive ref sample flip fst snd
syntax keyword amaryllisWordOperator not div mod xor
syntax keyword amaryllisBoolean true false
syntax keyword amaryllisType bool int real unit loc val expr prop outcome list option dist rv
syntax keyword amaryllisConstructor None Some
syntax keyword amaryllisDistribution Dirac Ber Unif Uniform

syntax match amaryllisName /\k\+/ contained
syntax match amaryllisCommand /#\%(eval\|compute\|check\|find\|axioms\|library\)\>/
syntax match amaryllisAttribute /@\k\+/
syntax match amaryllisTypeVariable /\<'\k\+/
syntax match amaryllisNumber /\<\d\+\%(\.\d\+\)\=/
syntax match amaryllisString /"[^"]*"/ nextgroup=amaryllisImportAs skipwhite
syntax keyword amaryllisImportAs as contained
syntax match amaryllisOperator /[-+*\/\\^<>=!~|&$;⊢⊣↔→∨∧∗¬≠≤≥∼↦⇝]\|:[:=]/
syntax match amaryllisSymbol /[∀∃λ□⌈⌉]/

syntax keyword amaryllisTodo TODO FIXME contained
syntax match amaryllisComment "//.*" contains=amaryllisTodo,@Spell
syntax match amaryllisDocComment "///.*" contains=amaryllisTodo,@Spell
syntax region amaryllisBlockComment start="/\*" end="\*/" contains=amaryllisBlockComment,amaryllisTodo,@Spell

syntax cluster amaryllisTerm contains=amaryllisKeyword,amaryllisLogic,amaryllisPrimitive,amaryllisWordOperator,
      \amaryllisBoolean,amaryllisType,amaryllisConstructor,amaryllisDistribution,amaryllisTypeVariable,
      \amaryllisNumber,amaryllisOperator,amaryllisSymbol,amaryllisComment,amaryllisDocComment,amaryllisBlockComment

" Tactic names are not reserved: a tactic is the word that starts a step, and deeper lines continue the step.
" An unfinished proof ends at the next declaration, as it does for the checker.
let s:declaration = '\<\%(import\|program\|def\|type\|theorem\|lemma\|axiom\)\>\|#\%(eval\|compute\|check\|find\|axioms\)\>'
let s:tactic = '\%(qed\>\|sorry\>\|' . s:declaration . '\)\@!\K\k*'
let s:step_end = ' end=/\ze\%(\<qed\>\|' . s:declaration . '\)/'
      \ . ' contained contains=@amaryllisTerm,amaryllisStepWord,amaryllisSorry'
execute 'syntax region amaryllisProof matchgroup=amaryllisDeclaration start=/\<proof\>/ end=/\<qed\>/'
      \ . ' end=/\ze\%(' . s:declaration . '\)/ contains=@amaryllisTerm,amaryllisStep,amaryllisSorry'
execute 'syntax region amaryllisStep matchgroup=amaryllisTactic start=/^\z(\s*\)' . s:tactic . '/'
      \ . ' end=/^\%(\z1\s\)\@!/' . s:step_end
execute 'syntax region amaryllisStep matchgroup=amaryllisTactic start=/^\z(\s*\)\%(- \+\)\+' . s:tactic . '/'
      \ . ' end=/^\%(\z1\s\{3}\)\@!/' . s:step_end
syntax keyword amaryllisStepWord as at by fixing giving using contained
syntax keyword amaryllisSorry sorry contained

syntax sync minlines=300

highlight default link amaryllisDeclaration Keyword
highlight default link amaryllisKeyword Keyword
highlight default link amaryllisLogic Special
highlight default link amaryllisSymbol Special
highlight default link amaryllisPrimitive Function
highlight default link amaryllisWordOperator Operator
highlight default link amaryllisOperator Operator
highlight default link amaryllisBoolean Boolean
highlight default link amaryllisType Type
highlight default link amaryllisTypeVariable Type
highlight default link amaryllisConstructor Constant
highlight default link amaryllisDistribution Constant
highlight default link amaryllisName Function
highlight default link amaryllisCommand PreProc
highlight default link amaryllisAttribute PreProc
highlight default link amaryllisNumber Number
highlight default link amaryllisString String
highlight default link amaryllisTodo Todo
highlight default link amaryllisComment Comment
highlight default link amaryllisBlockComment Comment
highlight default link amaryllisDocComment Comment
highlight default link amaryllisTactic Function
highlight default link amaryllisStepWord Keyword
highlight default link amaryllisImportAs Keyword
highlight default link amaryllisSorry DiagnosticWarn

let b:current_syntax = 'amaryllis'
