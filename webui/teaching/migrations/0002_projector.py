import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('exchange', '0001_initial'),
        ('teaching', '0001_initial'),
    ]

    operations = [
        migrations.AddField(
            model_name='poll',
            name='locked',
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name='poll',
            name='scored',
            field=models.BooleanField(default=True),
        ),
        migrations.CreateModel(
            name='HeldOrder',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('order', models.JSONField()),
                ('outcomes', models.JSONField(default=list)),
                ('sent_after', models.PositiveBigIntegerField(null=True)),
                ('entry', models.PositiveBigIntegerField(null=True)),
                ('poll', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='held_orders', to='teaching.poll')),
                ('round', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='exchange.round')),
            ],
        ),
        migrations.CreateModel(
            name='StoppedBot',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.TextField()),
                ('command', models.JSONField()),
                ('round', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='exchange.round')),
            ],
        ),
    ]
