"""Checks the signed token of a launch."""

import json
from contextlib import suppress
from typing import Any, cast

import jwt
import requests
from django.utils.translation import gettext as _
from jwcrypto.common import JWException
from pylti1p3.exception import LtiException
from pylti1p3.message_launch import MessageLaunch
from pylti1p3.registration import TKeySet

from exchange_sim.worker.messages import PREFIX

from ..core import redis_client
from ..core.problems import ProblemError
from .claims import CORE, Claims, Launch, launch_of
from .client import session_for
from .failures import PlatformError, explain
from .keys import registration_of
from .models import Platform

KEY_SET_SECONDS = 5 * 60
MESSAGE_TYPES = ("LtiResourceLinkRequest", "LtiDeepLinkingRequest")
# Our own nonce shows that the token is new, so a system whose clock runs ahead is not refused.
OPTIONS: Any = {"verify_aud": False, "verify_iat": False, "verify_nbf": False, "require": ["exp", "iat"]}


class TokenCheck(MessageLaunch[Any, Any, Any, Any]):
    """The library's checks of the signature, the expiry and the message, without its cookies and its session."""

    def __init__(self, platform: Platform, token: str) -> None:
        super().__init__(None, None, session_service=object(), cookie_service=object())
        self.platform, self.token = platform, token
        self._registration = registration_of(platform)
        self.set_auto_validation(False).set_jwt_verify_options(OPTIONS)

    def _get_request_param(self, key: str) -> str:
        return self.token

    def claims(self) -> Claims:
        return self.validate_jwt_format().validate_jwt_signature().validate_message().get_launch_data()

    def fetch_public_key(self, key_set_url: str) -> TKeySet:
        """A class that comes in at once costs one call. A key that the kept set lacks has it fetched again."""
        redis, name = redis_client.blocking(), f"{PREFIX}:lti:keys:{key_set_url}"
        with suppress(LookupError, TypeError):
            kept: TKeySet = json.loads(cast("bytes", redis.get(name)))
            if any(key["kid"] == self._jwt["header"]["kid"] for key in kept["keys"]):
                return kept
        try:
            with session_for(self.platform) as session:
                response = session.get(key_set_url)
            response.raise_for_status()
            fetched: TKeySet = response.json()
        except requests.RequestException as error:
            raise PlatformError("unreadable", key_set_url) from error
        redis.set(name, json.dumps(fetched), ex=KEY_SET_SECONDS)
        return fetched


def verified(platform: Platform, token: str, nonce: str) -> Launch:
    try:
        claims = TokenCheck(platform, token).claims()
    except PlatformError as error:
        raise ProblemError("unavailable", explain(error.failure), status=502) from error
    # The library takes for granted that each part of a token has the right type.
    except (LtiException, jwt.PyJWTError, JWException, AttributeError, LookupError, TypeError, ValueError) as error:
        if isinstance(error.__cause__, jwt.ExpiredSignatureError):
            raise expired() from error
        raise _not_valid(str(error)[:200] if isinstance(error, LtiException) else "id_token") from error
    launch = launch_of(platform.pk, claims)
    checks = {
        "nonce": claims.get("nonce") == nonce,
        "iss": claims.get("iss") == platform.issuer,
        "aud": _is_for(platform.client_id, claims),
        "sub": bool(launch.person.sub),
        "message_type": any(claims.get(f"{CORE}message_type") == kind for kind in MESSAGE_TYPES),
    }
    if failed := [name for name, passed in checks.items() if not passed]:
        raise _not_valid(", ".join(failed))
    if launch.deployment_id not in platform.deployments:
        why = _("The deployment ID “%s” is not registered here. An admin of the exchange can add it.")
        raise ProblemError("forbidden", why % launch.deployment_id, status=403)
    return launch


def _is_for(client_id: str, claims: Claims) -> bool:
    """A token for several tools must name ours as the one that it was issued to."""
    audience = claims.get("aud")
    if audience in (client_id, [client_id]):
        return claims.get("azp") in (None, client_id)
    return isinstance(audience, list) and client_id in audience and claims.get("azp") == client_id


def expired() -> ProblemError:
    return ProblemError(
        "expired", _("This page has expired. Go back to your learning system, and open the link again.")
    )


def _not_valid(detail: str) -> ProblemError:
    why = _("The learning system's message did not pass its checks (%s). If this happens again, tell an admin.")
    return ProblemError("forbidden", why % detail, status=403)
