import type { Catalogue, EditedData, View, ViewRequest } from "../protocol.ts";

/** Like `fetch`, but a refusal is thrown with the server's explanation. */
export async function request(url: string, options?: RequestInit): Promise<Response> {
  const response = await fetch(url, options);
  if (!response.ok) throw new Error(await response.text());
  return response;
}

export async function fetchCatalogue(): Promise<Catalogue> {
  return (await request("/api/catalogue")).json();
}

export async function fetchView(wanted: ViewRequest): Promise<View> {
  return (await request("/api/view", { method: "POST", body: JSON.stringify(wanted) })).json();
}

/** The server decodes the file, so that its encoding is treated as a job treats it. */
export async function fetchDraft(file: File): Promise<EditedData> {
  const query = new URLSearchParams({ file: file.name });
  return (await request(`/api/draft?${query}`, { method: "POST", body: file })).json();
}
