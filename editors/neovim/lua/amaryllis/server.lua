-- The one language server that all buffers share, and what differs between versions of Neovim's client.
local binary = require("amaryllis.binary")
local config = require("amaryllis.config")
local features = require("amaryllis.features")
local progress = require("amaryllis.progress")
local theorems = require("amaryllis.theorems")

local M = {}

local NAMELESS_URI = vim.uri_from_fname("")

---@type integer?
local client_id

---The URI under which the server knows each buffer.
---@type table<integer, string>
local uris = {}

---@type table<integer, boolean>
local is_guarded = {}

---Why no server is running, with the fix. Only a restart tries again.
---@type string?
M.problem = nil

---Is called when the server starts or stops, and when it has finished checking a buffer.
---@type fun()
M.on_change = function() end

---@return vim.lsp.Client? client If it is ready for requests.
function M.client()
  local client = client_id and vim.lsp.get_client_by_id(client_id)
  return client and client.initialized and client or nil
end

---@param client vim.lsp.Client
---@param method string
---@return any ...
local function call(client, method, ...)
  if vim.fn.has("nvim-0.11") == 1 then
    return client[method](client, ...)
  end
  return client[method](...)
end

---@param only? integer A buffer; by default, all.
local function clear_signs(only)
  progress.clear(only)
  theorems.clear(only)
end

---@param problem string
local function fail(problem)
  client_id, M.problem = nil, problem
  clear_signs()
  vim.schedule(function() -- An error message would abort the command that opens the file.
    vim.notify("Amaryllis: " .. problem, vim.log.levels.ERROR)
    M.on_change()
  end)
end

---@param document { uri: string }
---@param context lsp.HandlerContext
---@return integer? buffer Unless the report is from an earlier server.
local function buffer_of(document, context)
  for buffer, uri in pairs(context.client_id == client_id and uris or {}) do
    if uri == document.uri then
      return buffer
    end
  end
end

---@param document { uri: string, version?: integer }
---@param context lsp.HandlerContext
---@return integer? buffer Unless the report is about older text.
local function subject_of(document, context)
  local buffer = buffer_of(document, context)
  return buffer and document.version == vim.lsp.util.buf_versions[buffer] and buffer or nil
end

---@param buffer integer
---@param position lsp.Position
---@return integer
local function byte_column(buffer, position)
  local line = vim.api.nvim_buf_get_lines(buffer, position.line, position.line + 1, false)[1] or ""
  if assert(M.client()).offset_encoding == "utf-8" then
    return position.character
  end
  ---@diagnostic disable-next-line: param-type-mismatch -- The signature of the versions that use UTF-16.
  local inside, column = pcall(vim.str_byteindex, line, position.character, true)
  return inside and column or #line
end

---Neovim's own handler finds a buffer by its name, so it loses these.
---@param buffer integer
---@param items lsp.Diagnostic[]
---@param sender integer
local function publish_nameless(buffer, items, sender)
  local diagnostics = vim.tbl_map(function(item)
    local first, last = item.range.start, item.range["end"]
    return vim.tbl_extend("force", item, {
      lnum = first.line,
      col = byte_column(buffer, first),
      end_lnum = last.line,
      end_col = byte_column(buffer, last),
      user_data = { lsp = item },
    })
  end, items)
  vim.diagnostic.set(vim.lsp.diagnostic.get_namespace(sender), buffer, diagnostics)
end

---@type table<string, lsp.Handler>
local HANDLERS = {
  ["textDocument/publishDiagnostics"] = function(failure, report, context, ...)
    local buffer = subject_of(report, context)
    if report.uri == NAMELESS_URI then
      return buffer and publish_nameless(buffer, report.diagnostics, context.client_id)
    elseif buffer or not report.version then
      return vim.lsp.handlers[context.method](failure, report, context, ...)
    end
  end,
  ["amaryllis/theorems"] = function(_, report, context)
    local buffer = buffer_of(report.textDocument, context)
    if buffer then
      theorems.keep(buffer, report.theorems, report.textDocument.version)
    end
  end,
  ["amaryllis/theoremChanges"] = function(_, changes, context)
    local buffer = buffer_of(changes.textDocument, context)
    if buffer then
      theorems.change(buffer, changes)
    end
  end,
  ["amaryllis/progress"] = function(_, report, context)
    local buffer = subject_of(report.textDocument, context)
    if buffer then
      progress.update(buffer, report.textDocument.version, report.processing)
      theorems.draw(buffer, report.textDocument.version, #report.processing == 0)
    end
    if buffer and #report.processing == 0 then
      M.on_change()
    end
  end,
}

---@param path string
---@return vim.lsp.ClientConfig
local function client_config(path)
  return {
    name = "amaryllis",
    cmd = vim.list_extend({ path, "lsp" }, config.options.arguments),
    root_dir = vim.fn.getcwd(),
    flags = { debounce_text_changes = 0 },
    handlers = HANDLERS,
    on_attach = features.on_attach,
    on_init = vim.schedule_wrap(function(_, result)
      local mismatch = binary.check_version(path, result.serverInfo and result.serverInfo.version)
      if mismatch then
        vim.notify("Amaryllis: " .. mismatch, vim.log.levels.WARN)
      end
    end),
    on_exit = vim.schedule_wrap(function(status, signal, id)
      if id == client_id and vim.v.exiting == vim.NIL then
        local cause = signal ~= 0 and "signal " .. signal or "status " .. status
        local log = require("vim.lsp.log").get_filename()
        fail(("%s stopped with %s. Run :AmaryllisRestart; the log is %s"):format(path, cause, log))
      end
    end),
  }
end

local function start()
  local path, problem = binary.find()
  if not path then
    return fail(assert(problem))
  elseif vim.fn.has("nvim-0.11") == 1 then
    client_id = vim.lsp.start(client_config(path), {
      attach = false,
      reuse_client = function()
        return false
      end,
    })
  else
    client_id = vim.lsp.start_client(client_config(path)) ---@diagnostic disable-line: deprecated
  end
  if not client_id then
    fail(("%s could not be started. Build it again with `make`, then run :AmaryllisRestart"):format(path))
  end
end

---@param buffer integer
local function send_whole_text(buffer)
  local version = vim.b[buffer].changedtick
  vim.lsp.util.buf_versions[buffer] = version
  call(assert(M.client()), "notify", "textDocument/didChange", {
    textDocument = { uri = uris[buffer], version = version },
    contentChanges = { { text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n") .. "\n" } },
  })
end

---@param buffer integer
---@param first integer
---@param last integer As for `nvim_buf_get_lines`.
---@return boolean
local function has_carriage_return(buffer, first, last)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, first, last, false)):find("\r", 1, true) ~= nil
end

---Sends the whole text after each edit that Neovim reports wrongly, or not at all.
---Once a buffer is edited while it has no server, as after a crash, Neovim reports none of its edits again, even to a
---new server. And a `^M` ends a line in the protocol but not in Neovim, so edits after one land in the wrong place.
---@param buffer integer
---@param last_edit integer The changedtick of one that has gone unreported already, or 0.
local function guard_edits(buffer, last_edit)
  local may_misplace, is_misplaced = has_carriage_return(buffer, 0, -1), false
  local check = vim.schedule_wrap(function()
    if uris[buffer] and M.client() and (is_misplaced or (vim.lsp.util.buf_versions[buffer] or 0) < last_edit) then
      is_misplaced = false
      send_whole_text(buffer)
    end
  end)
  local function note_edit(tick, first, last)
    may_misplace = may_misplace or has_carriage_return(buffer, first, last)
    last_edit, is_misplaced = tick, may_misplace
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
      is_guarded[buffer], last_edit = nil, 0
    end,
  })
  check()
end

---May be called again at any time, and must be after the buffer's name changes.
---@param buffer integer
function M.attach(buffer)
  local uri, earlier = vim.uri_from_bufnr(buffer), uris[buffer]
  if uri == NAMELESS_URI and not earlier and vim.tbl_contains(vim.tbl_values(uris), uri) then
    return vim.notify("Amaryllis: only one buffer without a name is checked; save this one", vim.log.levels.WARN)
  end
  uris[buffer] = uri
  if earlier and earlier ~= uri then
    return M.restart() -- Neovim would go on under the new name without opening it.
  end
  if not client_id and not M.problem then
    start()
  end
  local was_attached = client_id and vim.lsp.buf_is_attached(buffer, client_id)
  if client_id then
    vim.lsp.buf_attach_client(buffer, client_id)
  end
  if not is_guarded[buffer] then
    guard_edits(buffer, was_attached and vim.b[buffer].changedtick or 0) -- As after `:edit!`.
  end
end

---@param buffer integer
function M.forget(buffer)
  uris[buffer] = nil
  clear_signs(buffer)
end

---By a restart: Neovim 0.7 sends each edit twice if a buffer is detached and then attached again.
---@param buffer integer
function M.detach(buffer)
  if uris[buffer] then
    M.forget(buffer)
    M.restart()
  end
end

function M.restart()
  local client = client_id and vim.lsp.get_client_by_id(client_id)
  if client then
    vim.diagnostic.reset(vim.lsp.diagnostic.get_namespace(client.id))
    call(client, "stop", true) -- By force, since one reason to restart is that it does not answer.
  end
  client_id, M.problem = nil, nil
  clear_signs()
  for _, buffer in ipairs(vim.tbl_keys(uris)) do
    M.attach(buffer)
  end
  M.on_change()
end

---@param buffer integer
---@param method string
---@param params table
---@param handler lsp.Handler
---@return fun()? cancel Nothing if the request could not be sent.
function M.request(buffer, method, params, handler)
  local client = uris[buffer] and M.client()
  if not client then
    return nil
  end
  local sent, id = call(client, "request", method, params, handler, buffer)
  return sent and function()
    if client.requests[id] then
      call(client, "cancel_request", id)
    end
  end or nil
end

return M
