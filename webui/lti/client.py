"""Every call to a learning system. It goes only to a registered address, and has a limit on its time and its size."""

import time
from collections.abc import Iterator, Sequence
from http import HTTPStatus
from typing import Any
from urllib.parse import urljoin

import requests
import urllib3
from pylti1p3.exception import LtiServiceException
from pylti1p3.service_connector import ServiceConnector, TServiceConnectorResponse
from requests.adapters import HTTPAdapter

from .failures import PlatformError
from .keys import registration_of
from .models import Platform
from .origins import origin_of

TIME_LIMIT_SECONDS = 10
MOST_BYTES = 16 * 1024 * 1024
MOST_PAGES = 500
BUSY = (
    HTTPStatus.TOO_MANY_REQUESTS,
    HTTPStatus.BAD_GATEWAY,
    HTTPStatus.SERVICE_UNAVAILABLE,
    HTTPStatus.GATEWAY_TIMEOUT,
)


class RegisteredAdapter(HTTPAdapter):
    """requests passes each step of a redirect through here too."""

    def __init__(self, platform: Platform) -> None:
        super().__init__()
        self.platform = platform

    def send(self, request: requests.PreparedRequest, *_: Any, **options: Any) -> requests.Response:
        require_registered(self.platform, request.url or "")
        deadline = time.monotonic() + TIME_LIMIT_SECONDS
        options["timeout"] = TIME_LIMIT_SECONDS
        try:
            with super().send(request, **options) as response:
                vars(response).update(_content=_read(response, deadline), _content_consumed=True)
        except (OSError, urllib3.exceptions.HTTPError) as error:
            raise PlatformError("unreachable", type(error).__name__) from error
        # A redirected POST becomes a GET, whose success would pass for the grade's.
        if response.status_code // 100 == 3 and not (request.method == "GET" and response.is_redirect):
            raise PlatformError("refused", f"HTTP {response.status_code}")
        return response


def require_registered(platform: Platform, address: str) -> None:
    if not platform.owns(address):
        raise PlatformError("address", origin_of(address) or address)


def _read(response: requests.Response, deadline: float) -> bytes:
    """requests' own time limit starts again with each byte that arrives."""
    content = bytearray()
    while part := response.raw.read1(65_536, decode_content=True):
        content += part
        if time.monotonic() > deadline:
            raise TimeoutError
        if len(content) > MOST_BYTES:
            raise PlatformError("unreadable")
    return bytes(content)


def session_for(platform: Platform) -> requests.Session:
    session = requests.Session()
    session.max_redirects = 3
    # A proxy that the environment names cannot reach a system on this machine.
    session.trust_env = platform.token_url.lower().startswith("https:")
    session.headers["User-Agent"] = "Exchange Sim"
    for scheme in ("http://", "https://"):
        session.mount(scheme, RegisteredAdapter(platform))
    return session


class Connector(ServiceConnector):
    """The library's connector, which raises only `PlatformError`. It keeps its access tokens until it is closed."""

    def __init__(self, platform: Platform) -> None:
        super().__init__(registration_of(platform), session_for(platform))
        self.platform = platform
        self._tokens: dict[str, str] = {}

    def close(self) -> None:
        self._requests_session.close()

    def _get_cached_access_token(self, scope_key: str) -> str | None:
        return self._tokens.get(scope_key)

    def _cache_access_token(self, scope_key: str, access_token: str, expires_in: float) -> None:
        self._tokens[scope_key] = access_token

    def get_access_token(self, scopes: Sequence[str]) -> str:
        try:
            return str(super().get_access_token(scopes))
        except LtiServiceException as error:
            raise _refusal("token", error.response) from error
        except (LookupError, TypeError, requests.RequestException) as error:
            raise PlatformError("token") from error

    def make_service_request(self, scopes: Sequence[str], url: str, **options: Any) -> TServiceConnectorResponse:
        require_registered(self.platform, url)
        try:
            answer = super().make_service_request(scopes, url, case_insensitive_headers=True, **options)
            answer["next_page_url"] = _next_page(url, answer["headers"].get("Link", ""))
        except LtiServiceException as error:
            raise _refusal("refused", error.response) from error
        except (requests.RequestException, ValueError) as error:
            raise PlatformError("unreadable") from error
        return answer

    def pages(self, scope: str, url: str, media_type: str) -> Iterator[Any]:
        """The body of each page of a list. Pages that go round in a circle are an error."""
        seen: set[str | None] = set()
        for page in self.get_paginated_data([scope], url, accept=media_type):
            if page["next_page_url"] in seen or len(seen) >= MOST_PAGES:
                raise PlatformError("unreadable")
            seen.add(page["next_page_url"])
            yield page["body"]


def _next_page(url: str, header: str) -> str | None:
    """The library misses `rel=next` without quotes, and would take the first page for the whole list."""
    for link in requests.utils.parse_header_links(header):
        if "next" in link.get("rel", "").lower().split():
            return urljoin(url, link["url"])
    return None


def _refusal(kind: str, response: requests.Response) -> PlatformError:
    words = "" if "html" in response.headers.get("Content-Type", "") else response.text[:200]
    return PlatformError("busy" if response.status_code in BUSY else kind, f"HTTP {response.status_code} {words}")
