-- A `^M` inside a line ends that line for the server, and not for Neovim. This carries positions between the two.
local M = {}

---Each is just after such a `^M`, as Neovim counts. They are in the order of the text.
---@alias amaryllis.Breaks lsp.Position[]

---@alias amaryllis.Carry fun(breaks: amaryllis.Breaks, position: lsp.Position): lsp.Position

---@param lines string[]
---@param encoding string
---@return amaryllis.Breaks
function M.breaks_in(lines, encoding)
  local breaks = {}
  for number, line in ipairs(lines) do
    for stop in line:sub(1, -2):gmatch("\r()") do
      ---@diagnostic disable-next-line: missing-parameter, param-type-mismatch -- As in the versions that use UTF-16.
      local units = encoding == "utf-8" and stop - 1 or select(2, vim.str_utfindex(line, stop - 1))
      table.insert(breaks, { line = number - 1, character = units })
    end
  end
  return breaks
end

---@type amaryllis.Carry
function M.to_server(breaks, position)
  local passed, start = 0, 0
  for index, each in ipairs(breaks) do
    if each.line > position.line or (each.line == position.line and each.character > position.character) then
      break
    end
    passed, start = index, each.line == position.line and each.character or 0
  end
  return { line = position.line + passed, character = position.character - start }
end

---@type amaryllis.Carry
function M.to_editor(breaks, position)
  local passed, start = 0, 0
  for index, each in ipairs(breaks) do
    if each.line + index > position.line then
      break
    end
    passed, start = index, each.line + index == position.line and each.character or 0
  end
  return { line = position.line - passed, character = position.character + start }
end

---Each token is five numbers, of which the first two count from the token before.
---@param breaks amaryllis.Breaks
---@param data integer[]
---@return integer[]
local function tokens_to_editor(breaks, data)
  local carried, at, last = vim.deepcopy(data), { line = 0, character = 0 }, { line = 0, character = 0 }
  for index = 1, #data, 5 do
    at = { line = at.line + data[index], character = data[index + 1] + (data[index] == 0 and at.character or 0) }
    local here = M.to_editor(breaks, at)
    carried[index] = here.line - last.line
    carried[index + 1] = here.character - (here.line == last.line and last.character or 0)
    last = here
  end
  return carried
end

---@param value any A message, or a part of one.
---@param carry amaryllis.Carry
---@param breaks_of fun(uri: string): amaryllis.Breaks
---@param uri? string Of the document that its positions are in, where it names no other.
---@return any # A copy, with each position carried.
function M.carried(value, carry, breaks_of, uri)
  if type(value) ~= "table" then
    return value
  end
  uri = value.uri or (value.textDocument or {}).uri or uri
  local breaks = uri and breaks_of(uri) or {}
  if value.line and value.character then
    return carry(breaks, value)
  elseif type(value.data) == "table" and type(value.data[1]) == "number" then
    return #breaks > 0 and vim.tbl_extend("force", value, { data = tokens_to_editor(breaks, value.data) }) or value
  end
  local copy = setmetatable({}, getmetatable(value))
  for key, part in pairs(value) do
    if key == "startLine" or key == "endLine" then
      copy[key] = carry(breaks, { line = part, character = 0 }).line
    else -- An edit may have a URI for a key.
      copy[key] = M.carried(part, carry, breaks_of, type(key) == "string" and key:find(":") and key or uri)
    end
  end
  return copy
end

return M
