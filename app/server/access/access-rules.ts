import { BlockList, isIP } from "node:net";
import { QuothError } from "../../../core/errors.ts";

export interface AccessSettings {
  /** The address that the server listens on. */
  host: string;
  token?: string;
  readToken?: string;
  allowHost?: string[];
  allowOrigin?: string[];
  allowAnonymous?: boolean;
}

export interface AccessRules extends Pick<AccessSettings, "token" | "readToken"> {
  /** The other sites whose pages may call the API. */
  origins: string[];
  allowsHost(host: string): boolean;
  allowsOrigin(origin: string, host: string): boolean;
}

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet("127.0.0.0", 8);
LOOPBACK.addAddress("::1", "ipv6");

const unbracketed = (name: string): string => name.replace(/^\[(.*)\]$/, "$1");

function isLoopback(name: string): boolean {
  const address = unbracketed(name);
  const version = isIP(address);
  return version ? LOOPBACK.check(address, version === 6 ? "ipv6" : "ipv4") : /^localhost\.?$/i.test(name);
}

function parsed(address: string): URL | undefined {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  const isBare = url?.host && !url.username && url.pathname.length <= 1 && !url.host.includes("*");
  return isBare ? url : undefined;
}

function refuse(message: string): never {
  throw new QuothError("invalid_request", message);
}

function checkTokens({ host, token, readToken, allowAnonymous }: AccessSettings): void {
  if ([token, readToken].some((one) => one !== undefined && !/^[!-~]+$/.test(one)))
    refuse("A token must be ASCII letters, digits and signs, with no space. openssl rand -hex 24 makes one.");
  if (token !== undefined && token === readToken)
    refuse("--read-token is the same as --token, so it could change documents. Choose another.");
  if (!isLoopback(host) && !token && !readToken && !allowAnonymous) {
    refuse(
      `On ${host}, others on the network could read and change the documents. Set --token, or accept that with --allow-anonymous.`,
    );
  }
}

/** Throws if the settings are malformed, or would open the documents to the network by accident. */
export function accessRules(settings: AccessSettings): AccessRules {
  checkTokens(settings);
  const hosts = (settings.allowHost ?? []).map(
    (host) =>
      parsed(`http://${host}`) ?? refuse(`--allow-host takes a name such as quoth.example.com, not ${host}.`),
  );
  const origins = (settings.allowOrigin ?? []).map((origin) => {
    const url =
      parsed(origin) ??
      refuse(`--allow-origin takes a site such as https://wiki.example.com, not ${origin}.`);
    return `${url.protocol}//${url.host}`;
  });
  const isShared = !isLoopback(settings.host);

  return {
    token: settings.token,
    readToken: settings.readToken,
    origins,
    // A page can point its own name at this machine (DNS rebinding), and the name is then all that gives it away.
    allowsHost(host) {
      const name = parsed(`http://${host}`)?.hostname;
      if (name === undefined) return false;
      if (isLoopback(name) || hosts.some(({ hostname }) => hostname === name)) return true;
      return isShared && (hosts.length === 0 || isIP(unbracketed(name)) !== 0);
    },
    allowsOrigin(origin, host) {
      const url = parsed(origin);
      if (!url) return false;
      // A proxy may send its own Host, so the page on an allowed name is Quoth's own too.
      const own = [host, ...hosts.map((allowed) => allowed.host)];
      return (
        origins.includes(origin) || own.some((one) => parsed(`${url.protocol}//${one}`)?.host === url.host)
      );
    },
  };
}
