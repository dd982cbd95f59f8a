-- The buffers that the server is told of, and the repairs to what Neovim's client tells it.
local positions = require("amaryllis.positions")

local M = {}

---Neovim gives this to every buffer without a name, so its client can serve only one of them.
M.NAMELESS_URI = vim.uri_from_fname("")

---The URI under which the server knows each buffer.
---@type table<integer, string>
M.uris = {}

---@type table<integer, boolean>
local is_guarded = {}

---Whether a buffer has held a `^M` since it was loaded.
---@type table<integer, boolean>
local may_have_breaks = {}

---@param uri string
---@return integer? buffer
function M.buffer_of(uri)
  for buffer, known in pairs(M.uris) do
    if known == uri then
      return buffer
    end
  end
end

---@param buffer integer
---@return string
function M.choose_uri(buffer)
  local uri = vim.uri_from_bufnr(buffer)
  if uri ~= M.NAMELESS_URI then
    return uri
  end
  return M.uris[buffer] or (M.buffer_of(uri) and "untitled:buffer-" .. buffer or uri)
end

---@param buffer integer
---@return boolean # Whether Neovim's client knows nothing of it, so that the plugin has to send its text.
function M.is_extra(buffer)
  return vim.startswith(M.uris[buffer] or "", "untitled:")
end

---@param buffer integer
---@return string
function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n") .. "\n"
end

---@param uri string
---@return string[] # Or none, if it is known that they hold no `^M`.
local function lines_with_breaks(uri)
  local buffer = M.buffer_of(uri)
  if buffer then
    return may_have_breaks[buffer] and vim.api.nvim_buf_get_lines(buffer, 0, -1, false) or {}
  end
  local path = vim.startswith(uri, "file:") and vim.uri_to_fname(uri)
  local lines = path and vim.fn.filereadable(path) == 1 and vim.fn.readfile(path) or {}
  return #lines > 1 and lines or {} -- With no LF at all, Neovim may take each CR for the end of a line.
end

---@param uri string
---@param encoding string
---@return amaryllis.Breaks
function M.breaks_of(uri, encoding)
  return positions.breaks_in(lines_with_breaks(uri), encoding)
end

---@param value any
---@param carry amaryllis.Carry
---@param encoding string
---@param uri? string
---@return any
function M.carried(value, carry, encoding, uri)
  local known = {}
  return positions.carried(value, carry, function(each)
    known[each] = known[each] or M.breaks_of(each, encoding)
    return known[each]
  end, uri)
end

---Has the positions of each request and answer carried, also of those that Neovim itself makes.
---@param client vim.lsp.Client
function M.intercept(client)
  local request, notify = client.rpc.request, client.rpc.notify
  client.rpc.request = function(method, params, answer, ...)
    local uri = params and params.textDocument and params.textDocument.uri
    local sent = M.carried(params, positions.to_server, client.offset_encoding)
    return request(method, sent, function(failure, result, ...)
      return answer(failure, M.carried(result, positions.to_editor, client.offset_encoding, uri), ...)
    end, ...)
  end
  client.rpc.notify = function(method, params)
    local buffer = method == "textDocument/didOpen" and M.buffer_of(params.textDocument.uri)
    if buffer and may_have_breaks[buffer] then
      params.textDocument.text = M.text(buffer) -- Before a CRLF, a `^M` at the end of a line would end one more.
    end
    return notify(method, params)
  end
end

---@param buffer integer
---@param first integer
---@param last integer As for `nvim_buf_get_lines`.
---@return boolean
local function has_carriage_return(buffer, first, last)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, first, last, false)):find("\r", 1, true) ~= nil
end

---Has the whole text sent after each edit that Neovim reports wrongly, or not at all.
---Once a buffer is edited while it has no server, as after a crash, Neovim reports none of its edits again, even to a
---new server. And its edits after a `^M` land in the wrong place.
---@param buffer integer
---@param last_edit integer The changedtick of one that has gone unreported already, or 0.
---@param send_whole_text fun(buffer: integer): boolean Whether there was a server to send it to.
function M.guard_edits(buffer, last_edit, send_whole_text)
  if is_guarded[buffer] then
    return
  end
  may_have_breaks[buffer] = has_carriage_return(buffer, 0, -1)
  local is_misplaced = false
  local check = vim.schedule_wrap(function()
    if M.uris[buffer] and (is_misplaced or (vim.lsp.util.buf_versions[buffer] or 0) < last_edit) then
      is_misplaced = not send_whole_text(buffer) and is_misplaced
    end
  end)
  local function note_edit(tick, first, last)
    may_have_breaks[buffer] = may_have_breaks[buffer] or has_carriage_return(buffer, first, last)
    last_edit, is_misplaced = tick, may_have_breaks[buffer]
    check()
  end
  is_guarded[buffer] = vim.api.nvim_buf_attach(buffer, false, {
    on_lines = function(_, _, tick, first, _, last)
      note_edit(tick, first, last)
    end,
    on_reload = function()
      note_edit(vim.b[buffer].changedtick, 0, -1)
    end,
    on_detach = function()
      is_guarded[buffer], may_have_breaks[buffer], last_edit = nil, nil, 0
    end,
  })
  check()
end

return M
