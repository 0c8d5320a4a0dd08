"""An OAuth token server that answers msal and google-auth as Microsoft and Google document."""

import json
import secrets
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import parse_qsl

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from config.mail import OAuthSettings
from tests.servers.local import HOST, USER, LocalServer

CLIENT_SECRET = "the-application-secret"
TENANT = "ribera.example"


@cache
def _service_account_key():
    return rsa.generate_private_key(public_exponent=65537, key_size=2048)


class TokenServer(LocalServer):
    """`valid` holds the tokens that the mail servers accept: clear it to revoke them."""

    def __init__(self):
        super().__init__()
        self.url = f"https://{HOST}:{self.port}"
        self.lifetime_seconds = 3600
        self.valid: set[str] = set()
        self.grants: list[dict] = []  # each request that earned a token, an assertion's claims too
        self._server = None

    def start(self):
        self._server = ThreadingHTTPServer((HOST, self.port), _Handler)
        self._server.socket = self.tls_context().wrap_socket(self._server.socket, server_side=True)
        self._server.tokens = self
        Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()

    def stop(self):
        if self._server:
            self._server.shutdown()
            self._server.server_close()
            self._server = None

    def microsoft(self, secret=CLIENT_SECRET) -> OAuthSettings:
        return OAuthSettings(
            provider="microsoft",
            authority=self.url,
            tenant=TENANT,
            client_id="coordbot",
            client_secret_file=self.write("client-secret", secret),
            ca_file=self.ca_file,
        )

    def google_service_account(self) -> OAuthSettings:
        key = _service_account_key().private_bytes(
            Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()
        )
        return self._google(
            type="service_account", client_email="bot@project.example", private_key=key.decode()
        )

    def google_user(self, secret=CLIENT_SECRET) -> OAuthSettings:
        return self._google(
            type="authorized_user", client_id="coordbot", client_secret=secret, refresh_token="1//r"
        )

    def _google(self, **info):
        file = self.write("google.json", json.dumps(info | {"token_uri": f"{self.url}/token"}))
        return OAuthSettings(provider="google", credentials_file=file, ca_file=self.ca_file)

    def grant(self, request):
        if "assertion" in request:
            key = _service_account_key().public_key()
            request |= jwt.decode(request["assertion"], key, ["RS256"], {"verify_aud": False})
        elif request.get("client_secret") != CLIENT_SECRET:
            return 401, {"error": "invalid_client", "error_description": "Invalid client secret"}
        token = secrets.token_hex()
        self.valid.add(token)
        self.grants.append(request)
        lifetime = self.lifetime_seconds
        return 200, {"access_token": token, "token_type": "Bearer", "expires_in": lifetime}

    def look_up(self, path):
        if path.endswith("/.well-known/openid-configuration"):
            base = f"{self.url}/{TENANT}"
            return 200, {
                "issuer": f"{base}/v2.0",
                "authorization_endpoint": f"{base}/oauth2/v2.0/authorize",
                "token_endpoint": f"{base}/oauth2/v2.0/token",
            }
        if path.removeprefix("/info/") in self.valid:  # Dovecot asks whose token this is
            return 200, {"email": USER}
        return 401, {"error": "invalid_token"}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self._answer(*self.server.tokens.look_up(self.path))

    def do_POST(self):
        form = self.rfile.read(int(self.headers["Content-Length"])).decode()
        self._answer(*self.server.tokens.grant(dict(parse_qsl(form))))

    def _answer(self, status, content):
        body = json.dumps(content).encode()
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        """Tokens are in the paths."""
