"""A learning system on loopback, made of lti1p3platform, which shares no code with the library that the exchange uses.

Its host is `localhost` and the exchange's is 127.0.0.1, so a browser treats the two as different sites.
"""

import datetime as dt
import json
import threading
from functools import cache
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

from jwcrypto.jwk import JWK
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.membership import Context
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration
from lti1p3platform.response import generate_next_link
from lti1p3platform.score import UpdateScoreStatus
from lti1p3platform.service_connector import AssignmentsGradesService, NamesRoleProvisioningService

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
ROLE = "http://purl.imsglobal.org/vocab/lis/v2/membership"
INSTRUCTOR, LEARNER = f"{ROLE}#Instructor", f"{ROLE}#Learner"
PAGE_SIZE = 2


@cache
def key_of(_name):
    return JWK.generate(kty="RSA", size=2048)


class Keys(Registration):
    def use_key(self, name):
        """The private half is an object, since reading it from text for each signature is slow."""
        self.key = key_of(name)
        self.set_platform_private_key(self.key.get_op_key("sign"))
        return self.set_platform_public_key(self.key.export_to_pem().decode())

    def get_kid(self):
        return self.key.thumbprint()


class Config(LTI1P3PlatformConfAbstract):
    def init_platform_config(self, registration):
        self._registration = registration

    def get_registration_by_params(self, **_):
        return self._registration


class Login(OIDCLoginAbstract):
    def set_lti_message_hint(self, hint):
        self._lti_message_hint = hint
        return self

    def get_redirect(self, url):
        return url


class Message(LTIAdvantageMessageLaunchAbstract):
    def render_launch_form(self, launch_data, **_):
        return launch_data


def page_of(items, page):
    start = (int(page) - 1) * PAGE_SIZE
    return {"content": items[start : start + PAGE_SIZE], "has_next": start + PAGE_SIZE < len(items)}


class Roster(NamesRoleProvisioningService):
    def get_member_data_page(self, page=1, **_):
        return page_of(list(self.system.members.values()), page)

    def get_context_by_id(self):
        return Context(self.system.context, "FIN", self.system.title)


class Grades(AssignmentsGradesService):
    find_lineitem = update_lineitem = delete_lineitem = get_results = None

    def find_lineitems(self, page=1, **_):
        return page_of(self.system.columns, page)

    def create_lineitem(self, creation_data):
        return self.system.add_column(creation_data)

    def update_score(self, line_item_id, score):
        """The library checks nothing of a score. Like Moodle, this wants a later second than the last one's."""
        assert self.request.headers["Content-Type"] == "application/vnd.ims.lis.v1.score+json"
        assert score.keys() >= {"userId", "timestamp", "activityProgress", "gradingProgress"}
        assert ("scoreGiven" in score) == ("scoreMaximum" in score) == (score["gradingProgress"] == "FullyGraded")
        assert dt.datetime.fromisoformat(score["timestamp"]).tzinfo
        label = self.system.columns[int(line_item_id)]["label"]
        earlier = self.system.scores.get((label, score["userId"]), [])
        assert all(second_of(one) < second_of(score) for one in earlier)
        if score["userId"] not in self.system.members:
            return UpdateScoreStatus.NOTAPPLIED
        self.system.scores[label, score["userId"]] = [*earlier, score]
        return UpdateScoreStatus.SUCCESS


def second_of(score):
    return int(dt.datetime.fromisoformat(score["timestamp"]).timestamp())


class LearningSystem:
    """One course. `answers` has, by the end of a path, a function that answers in place of the library."""

    def __init__(self, tool):
        self.server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.server.system = self
        self.url = f"http://localhost:{self.server.server_port}"
        self.context, self.title = "course-1", "Markets <b>101</b>"
        self.members, self.columns, self.links, self.scores, self.answers = {}, [], [], {}, {}
        self.calls, self.errors = [], []
        self.registration = Keys().use_key("system")
        self.registration.set_iss(self.url).set_client_id("client-1").set_deployment_id("deployment-1")
        self.registration.set_oidc_login_url(f"{tool}/lti/login/").set_launch_url(f"{tool}/lti/launch/")
        self.registration.set_deeplink_launch_url(f"{tool}/lti/picker/").set_tool_key_set_url(f"{tool}/lti/keys/")

    def __enter__(self):
        threading.Thread(target=self.server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.server.shutdown()
        self.server.server_close()
        assert self.errors == []

    @property
    def config(self):
        return Config(registration=self.registration)

    @property
    def fields(self):
        """What an admin types to register it."""
        addresses = {f"{name}_url": f"{self.url}/{name}" for name in ("login", "token", "key_set")}
        ids = {"issuer": self.url, "client_id": "client-1", "deployment_ids": "deployment-1"}
        return {"name": "Campus", **ids, **addresses}

    def enrol(self, sub, *roles, **details):
        self.members[sub] = {"user_id": sub, "roles": list(roles or [LEARNER]), **details}

    def add_column(self, column):
        # As in Moodle, the address has a query string.
        self.columns.append(column | {"id": f"{self.url}/columns/{len(self.columns)}/item?type_id=3"})
        return self.columns[-1]

    def grades(self, label):
        return {sub: sent[-1].get("scoreGiven") for (column, sub), sent in self.scores.items() if column == label}

    def login_address(self, sub, link="course"):
        """`link` is "course", "picker", or the position of a link that the picker made."""
        login = Login(None, self.config).set_lti_message_hint(str(link))
        return (login.set_deeplinking_launch_url() if link == "picker" else login).initiate_login(sub)

    def launch_form(self, query, claims=()):
        member, link = self.members[query["login_hint"]], query["lti_message_hint"]
        item = self.links[int(link)] if link.isdigit() else {}
        message = Message(SimpleNamespace(get_data=query), self.config)
        message.set_user_data(member["user_id"], member["roles"], member.get("name"), member.get("email"))
        message.set_launch_context_claim(self.context, context_title=self.title)
        message.set_custom_parameters_claim(item.get("custom", {}))
        message.set_nrps(f"{self.url}/members").set_ags(f"{self.url}/columns?type_id=3", item.get("column"))
        if link == "picker":
            message.set_dl(f"{self.url}/picked", extra_data={"module": 7})
        else:
            message.set_resource_link_claim(link, title=item.get("title"))
        message.set_extra_claims({f"{CLAIM}lis": {"person_sourcedid": member.get("lis_person_sourcedid")}})
        message.set_extra_claims(dict(claims))
        return message.lti_launch()

    def save_links(self, token):
        for item in self.config.validate_deeplinking_resp({"JWT": token}):
            self.links.append(
                item | ({"column": self.add_column(item["lineItem"])["id"]} if "lineItem" in item else {})
            )

    def answer(self, request):
        """The status, the body and any headers."""
        self.calls.append(request.path)
        if special := next((answer for end, answer in self.answers.items() if request.path.endswith(end)), None):
            return special(request)
        return self.usual_answer(request)

    def usual_answer(self, request):
        match request.path.strip("/").split("/"):
            case ["course"]:
                address = escape(self.login_address(**request.get_data))
                return 200, f'<iframe title="Tool" src="{address}" style="width: 100%; height: 95vh"></iframe>'
            case ["login"]:
                form = self.launch_form(request.get_data)
                inputs = "".join(f'<input name="{name}" value="{form[name]}">' for name in ("state", "id_token"))
                script = "<script>document.forms[0].submit()</script>"
                return 200, f'<form method="post" action="{form["launch_url"]}">{inputs}</form>{script}'
            case ["picked"]:
                self.save_links(request.form_data["JWT"])
                return 200, "Saved in the system"
            case ["key_set"]:
                return 200, self.config.get_jwks()
            case ["token"]:
                return 200, self.config.get_access_token(request.form_data)
            case ["members" | "columns", *_]:
                return self._service(request)
        return 404, ""

    def _service(self, request):
        roster = Roster(request, self.config, f"{self.url}/members")
        grades = Grades(request, self.config, f"{self.url}/columns")
        roster.system = grades.system = self
        request.get_data["page"] = int(request.get_data.get("page", 1))
        if request.path == "/members":
            request.get_data["limit"] = PAGE_SIZE
            return paged(result := roster.handle_get_members().result, result.pop("next", None))
        assert request.get_data["type_id"] == "3"
        if request.path.endswith("/item/scores"):
            response = grades.handle_update_score(request.path.split("/")[2])
            return response.code, ""
        if request.method == "POST":
            return 201, grades.handle_create_lineitem().result
        result = grades.handle_get_lineitems().result
        return paged(result["content"], result.get("next"))


def paged(body, following):
    return 200, body, {"Link": generate_next_link(following)} if following else {}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address, body = urlsplit(self.path), self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        request = SimpleNamespace(
            method=self.command,
            path=address.path,
            headers=self.headers,
            get_data=dict(parse_qsl(address.query)),
            form_data=dict(parse_qsl(body)),
            json=json.loads(body) if "json" in self.headers.get("Content-Type", "") else None,
        )
        try:
            status, content, *headers = self.server.system.answer(request)
        except Exception as error:
            self.server.system.errors.append(error)
            raise
        is_page = isinstance(content, str)
        self.send_response(status)
        self.send_header("Content-Type", "text/html" if is_page else "application/json")
        for name, value in dict(*headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write((content if is_page else json.dumps(content)).encode())

    do_POST = do_GET  # noqa: N815 - the name that http.server calls

    def log_message(self, *_):
        pass
