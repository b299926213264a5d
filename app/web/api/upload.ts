import { authorization, refusal, Unreachable } from "./client.ts";
import type { Uploaded } from "./shapes.ts";

/** Through XMLHttpRequest, since `fetch` does not tell how much has been sent. */
export function upload(
  file: File,
  fields: string | undefined,
  onSent: (share: number) => void,
): Promise<Uploaded> {
  const form = new FormData();
  form.append("file", file);
  if (fields) form.append("fields", fields);
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", "api/documents");
    request.responseType = "json";
    for (const [name, value] of Object.entries(authorization())) request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded, total }) => onSent(loaded / total);
    request.onerror = () => reject(new Unreachable());
    request.onload = () => {
      const { status, response } = request;
      if (response?.errors) resolve({ documents: [], ...response });
      else reject(refusal(status, response, request.getResponseHeader("Retry-After")));
    };
    request.send(form);
  });
}
