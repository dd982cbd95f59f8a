-- What the text after a backslash stands for.
local data = require("amaryllis.data")

local M = {}

---@param start string
---@return string[] # The shortest first.
local function names_starting(start)
  local names = vim.tbl_filter(function(name)
    return vim.startswith(name, start)
  end, vim.tbl_keys(data.get("abbreviations")))
  table.sort(names, function(left, right)
    return #left < #right or (#left == #right and left < right)
  end)
  return names
end

---@param typed string
---@return boolean # Whether it is the start of a longer name.
function M.can_grow(typed)
  local names = names_starting(typed)
  return #names > 0 and names[#names] ~= typed
end

---As in Lean, a word may be cut short: `\alp`. One letter at the start of a word is not a name, or `\bot` would
---become `βot`.
---@param typed string
---@return string? symbol
---@return integer length Of the part of the text that stands for it.
function M.meaning(typed)
  local symbols, word = data.get("abbreviations"), typed:match("^[A-Za-z][A-Za-z]+")
  local completed = word and names_starting(word)[1]
  if completed then
    return symbols[completed], #word
  end
  for length = #typed, word and 2 or 1, -1 do
    if symbols[typed:sub(1, length)] then
      return symbols[typed:sub(1, length)], length
    end
  end
  return nil, 0
end

---@param text string A finished one.
---@return string
function M.expanded(text)
  return (text:gsub("()\\([^\\%s]+)", function(start, typed)
    local symbol, length = M.meaning(typed)
    return symbol and text:sub(start - 1, start - 1) ~= "/" and symbol .. typed:sub(length + 1) or nil
  end))
end

return M
