import { type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("modeldsl.command")) {
        await deactivate();
        await start();
      }
    }),
  );
  await start();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) {
    await client.stop();
  }
}

async function start(): Promise<void> {
  const command = workspace.getConfiguration("modeldsl").get<string>("command") || "modeldsl";
  client = new LanguageClient("modeldsl", "ModelDsl", { command, args: ["lsp"] }, { documentSelector: ["fit"] });
  try {
    await client.start();
  } catch {
    void window.showErrorMessage(
      "ModelDsl cannot start its language server. Install the .NET tool ModelDsl.Cli, or set modeldsl.command to its path.",
    );
  }
}
