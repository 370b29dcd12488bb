-- Drives Neovim's own client on the file that it was started with. ./run makes that file.
local function ask(method, line, character)
  local answers = vim.lsp.buf_request_sync(0, "textDocument/" .. method, {
    textDocument = { uri = vim.uri_from_bufnr(0) },
    position = { line = line, character = character },
  }, 30000)
  return select(2, next(answers)).result
end

local function await_errors(count)
  assert(vim.wait(30000, function()
    return #vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) == count
  end), "expected " .. count .. " errors")
end

local function check()
  await_errors(1)
  local found = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })[1]
  local line = vim.api.nvim_buf_get_lines(0, found.lnum, found.lnum + 1, true)[1]
  assert(found.code == "FIT010" and line:sub(found.col + 1, found.end_col) == "ampl", vim.inspect(found))

  local labels = vim.tbl_map(function(item) return item.label end, ask("completion", 3, 18))
  assert(vim.tbl_contains(labels, "amp") and vim.tbl_contains(labels, "exp"), vim.inspect(labels))

  -- The editor sends this as an incremental change.
  vim.api.nvim_buf_set_text(0, found.lnum, found.col, found.lnum, found.end_col, { "amp" })
  await_errors(0)

  local hover = ask("hover", 2, 10).contents.value
  for _, part in ipairs({ "parameter of Decay", "The first height.", "∂volts/∂amp = exp(-t/τ)" }) do
    assert(hover:find(part, 1, true), hover)
  end
end

local ok, failure = pcall(check)
io.stderr:write(ok and "" or failure .. "\n")
vim.cmd(ok and "quitall!" or "cquit!")
